package dev.wabi.servlet4.async;

import org.jspecify.annotations.Nullable;

/**
 * Decides every race of one asynchronous request (Servlet 4.0, 2.3.3.3). Any thread may report a call or an event. At
 * most one worker at a time asks for the {@link #next} step and performs it, outside the lock.
 *
 * <pre>
 *      +-------------------- DISPATCH_DUE &lt;-------+--------------+------------------+
 *      v                                          | dispatch     |                  |
 * DISPATCHING --startAsync--&gt; STARTED ------------+--------&gt; NOTIFYING ------&gt; SHOWING_ERROR
 *      |                         |           timeout or failure  |                  |
 *      |                         v complete                      |                  |
 *      |                    COMPLETE_DUE &lt;-----------------------+------------------+
 *      |                         v                                                  |
 *      +-------------------&gt; COMPLETING &lt;-------------------------------------------+
 *                                v
 *                             COMPLETE
 * </pre>
 *
 * A dispatch that fails leads to NOTIFYING too.
 */
final class AsyncState {
    private enum Phase {
        DISPATCHING("the request has been dispatched, and startAsync has not been called again"),
        STARTED("startAsync has been called already"),
        DISPATCH_DUE("dispatch has been called"),
        COMPLETE_DUE("complete has been called"),
        NOTIFYING("the request has timed out or failed"),
        SHOWING_ERROR("the request has timed out or failed, and the container is answering it"),
        COMPLETING("the request is complete"),
        COMPLETE("the request is complete");

        private final String reason;

        Phase(String reason) {
            this.reason = reason;
        }
    }

    /** What the worker does next. */
    enum Step {
        DISPATCH,
        /** Call the read and write listeners. */
        TRANSFER,
        NOTIFY_TIMEOUT,
        NOTIFY_ERROR,
        /** Answer for {@link #cause}, or for a timeout if there is none. */
        SHOW_ERROR,
        /** The last step, which ends with {@link #completed}. */
        COMPLETE,
        /** Nothing to do: call {@link #pause}, and return. */
        WAIT
    }

    private final Runnable callWorker;
    private Phase phase = Phase.DISPATCHING;

    /** Whether a worker has the request or has been called. */
    private boolean busy = true;

    private @Nullable Thread worker;
    private boolean inDispatch = true;
    private boolean dispatchedInCycle;
    private long cycle;

    private boolean transferDue;
    private boolean timeoutDue;
    private @Nullable Throwable failureDue;
    private @Nullable Throwable disconnection;
    private boolean expired;

    // Listeners hear of a failure and of the expiry only once, or those that dispatch would go round for ever.
    private boolean errorNotified;
    private boolean expiryNotified;
    private @Nullable Throwable cause;

    /**
     * @param worker the thread that is in the first dispatch
     * @param callWorker has another thread ask for the next step; it is run under the lock
     */
    AsyncState(Thread worker, Runnable callWorker) {
        this.worker = worker;
        this.callWorker = callWorker;
    }

    // Calls of the app.

    synchronized void start() {
        require("call startAsync", phase == Phase.DISPATCHING && inDispatch);
        phase = Phase.STARTED;
        cycle++;
        timeoutDue = false;
        dispatchedInCycle = false;
    }

    synchronized void dispatch() {
        require("dispatch", isUndecided());
        phase = Phase.DISPATCH_DUE;
        dispatchedInCycle = true;
        wake();
    }

    synchronized void complete() {
        require("complete", tryComplete());
    }

    synchronized boolean tryComplete() {
        if (!isUndecided()) {
            return false;
        }
        phase = Phase.COMPLETE_DUE;
        wake();
        return true;
    }

    /** A dispatch or completion takes effect only when the container's dispatch has returned. */
    synchronized boolean isStarted() {
        return switch (phase) {
            case STARTED, NOTIFYING, SHOWING_ERROR -> true;
            case DISPATCH_DUE, COMPLETE_DUE -> inDispatch;
            case DISPATCHING, COMPLETING, COMPLETE -> false;
        };
    }

    /** Whether the request waits for the app, and nothing has been decided yet. */
    synchronized boolean isOpen() {
        return phase == Phase.STARTED;
    }

    synchronized void requireOpen(String action) {
        require(action, isOpen());
    }

    synchronized void requireStartingDispatch(String action) {
        require(action, isStarted());
        if (!inDispatch) {
            throw new IllegalStateException(
                    "Cannot " + action + ": the dispatch that called startAsync has returned to the container");
        }
    }

    /** After complete, the request and the response are still there for the listeners that hear of it. */
    synchronized void requireUsable(String action) {
        boolean completing = phase == Phase.COMPLETE_DUE || phase == Phase.COMPLETING;
        require(action, isUndecided() || (completing && !dispatchedInCycle && (inDispatch || isWorker())));
    }

    synchronized void requireNotComplete(String action) {
        require(action, phase != Phase.COMPLETE);
    }

    // Events.

    synchronized void signalTransfer() {
        transferDue = true;
        wake();
    }

    /** @param number of the cycle that the timer was set for */
    synchronized void timeOut(long number) {
        timeoutDue |= number == cycle;
        wake();
    }

    /** A read or a task has failed. Once the app has decided how the request goes on, that no longer matters. */
    synchronized void fail(Throwable failure) {
        if (phase == Phase.STARTED && failureDue == null) {
            failureDue = failure;
            wake();
        }
    }

    /** The response cannot be delivered. A dispatch that is due still runs, but nothing waits any more. */
    synchronized void disconnect(Throwable failure) {
        disconnection = failure;
        wake();
    }

    /** The app or the server stops: as a timeout, in this cycle and any later one. */
    synchronized void expire() {
        expired = true;
        wake();
    }

    // The worker.

    /** Returns the number of the cycle. */
    synchronized long dispatchReturned() {
        inDispatch = false;
        return cycle;
    }

    /** The app's code has thrown at the worker, which overrules a dispatch that it had asked for. */
    synchronized void threw(Throwable failure) {
        failureDue = failure;
        if (phase == Phase.DISPATCH_DUE) {
            phase = Phase.STARTED;
        }
    }

    synchronized Step next() {
        worker = Thread.currentThread();
        return switch (phase) {
            case DISPATCHING ->
                failureDue != null || (disconnection != null && !errorNotified)
                        ? handleFailure()
                        : enter(Phase.COMPLETING, Step.COMPLETE);
            case STARTED -> nextWhileStarted();
            case DISPATCH_DUE -> {
                inDispatch = true;
                transferDue = false;
                failureDue = null;
                yield enter(Phase.DISPATCHING, Step.DISPATCH);
            }
            case COMPLETE_DUE -> failureDue != null ? showFailure() : enter(Phase.COMPLETING, Step.COMPLETE);
            case NOTIFYING -> enter(Phase.SHOWING_ERROR, Step.SHOW_ERROR);
            case SHOWING_ERROR -> enter(Phase.COMPLETING, Step.COMPLETE);
            case COMPLETING, COMPLETE -> throw new IllegalStateException("No step follows the completion");
        };
    }

    /** If something has happened since {@link #next}, a worker is called at once. */
    synchronized void pause() {
        busy = false;
        worker = null;
        wake();
    }

    synchronized void completed() {
        phase = Phase.COMPLETE;
        worker = null;
    }

    synchronized @Nullable Throwable cause() {
        return cause;
    }

    synchronized boolean hasExpired() {
        return expired;
    }

    synchronized boolean isWorker() {
        return Thread.currentThread().equals(worker);
    }

    private Step nextWhileStarted() {
        if (failureDue != null || disconnection != null) {
            return handleFailure();
        }
        if (timeoutDue || expired) {
            cause = null;
            timeoutDue = false;
            boolean tell = !expiryNotified;
            expiryNotified = expired;
            return tell ? enter(Phase.NOTIFYING, Step.NOTIFY_TIMEOUT) : enter(Phase.COMPLETE_DUE, Step.SHOW_ERROR);
        }
        boolean transfer = transferDue;
        transferDue = false;
        return transfer ? Step.TRANSFER : Step.WAIT;
    }

    private Step handleFailure() {
        if (errorNotified) {
            return showFailure();
        }
        errorNotified = true;
        takeCause();
        return enter(Phase.NOTIFYING, Step.NOTIFY_ERROR);
    }

    private Step showFailure() {
        takeCause();
        return enter(Phase.COMPLETE_DUE, Step.SHOW_ERROR);
    }

    private void takeCause() {
        cause = failureDue != null ? failureDue : disconnection;
        failureDue = null;
    }

    private Step enter(Phase next, Step step) {
        phase = next;
        return step;
    }

    /** Once the container has begun its own answer, only the error page may still decide. */
    private boolean isUndecided() {
        return phase == Phase.STARTED || phase == Phase.NOTIFYING || (phase == Phase.SHOWING_ERROR && isWorker());
    }

    private void wake() {
        boolean due = phase != Phase.STARTED
                || transferDue
                || timeoutDue
                || expired
                || failureDue != null
                || disconnection != null;
        if (due && !busy) {
            callWorker.run();
            busy = true;
        }
    }

    private void require(String action, boolean allowed) {
        if (!allowed) {
            throw new IllegalStateException("Cannot " + action + ": " + phase.reason);
        }
    }
}
