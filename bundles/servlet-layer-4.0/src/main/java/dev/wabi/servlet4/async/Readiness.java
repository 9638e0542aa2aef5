package dev.wabi.servlet4.async;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;

/**
 * The rule of {@code isReady} for one direction (Servlet 4.0, 3.7 and 5.3): after a no, the answer stays no until the
 * listener is called, and the listener is called only after a no. It begins as if there had been one.
 */
final class Readiness {
    private final AsyncState state;
    private final Probe probe;
    private final Runnable callback = this::mayHaveChanged;
    private volatile boolean due = true;
    private boolean awaited = true;

    /** One of the two questions that a {@link Continuation} answers. */
    interface Probe {
        boolean ask(Runnable callback) throws ClientException;
    }

    Readiness(AsyncState state, Probe probe) {
        this.state = state;
        this.probe = probe;
    }

    synchronized boolean isReady() {
        if (!awaited) {
            try {
                awaited = !probe.ask(callback);
            } catch (ClientException failure) {
                awaited = true;
                state.fail(failure);
            }
        }
        return !awaited;
    }

    synchronized boolean isAwaited() {
        return awaited;
    }

    /** On the worker: whether the listener is to be called now. */
    synchronized boolean takeTurn() {
        if (!due) {
            return false;
        }
        due = false;
        awaited = false;
        return isReady();
    }

    /** The connector calls this under its own locks, so it must not take this one. */
    private void mayHaveChanged() {
        due = true;
        state.signalTransfer();
    }
}
