package dev.wabi.whiteboard.instance;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.AsyncContext;
import javax.servlet.AsyncEvent;
import javax.servlet.AsyncListener;
import javax.servlet.ServletRequest;
import org.jspecify.annotations.Nullable;

/** The requests of one servlet or resource, so that it waits for its own alone when it leaves. */
public final class HandlerRequests {
    private static final Duration POLL = Duration.ofMillis(5);

    private final Set<Call> calls = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    /** Null once it has drained. */
    @Nullable
    Call tryEnter() {
        Call call = new Call();
        calls.add(call);
        if (closed) {
            calls.remove(call);
            return null;
        }
        return call;
    }

    /**
     * Waits for the requests, apart from the caller's own, and then admits no more. At the deadline it completes those
     * that are asynchronous.
     *
     * @return false if some had not finished by then
     */
    public boolean drain(long deadlineNanos) {
        awaitIdle(deadlineNanos);
        closed = true;
        boolean idle = awaitIdle(deadlineNanos);
        calls.forEach(Call::complete);
        return idle;
    }

    private boolean awaitIdle(long deadlineNanos) {
        Thread own = Thread.currentThread();
        while (!calls.stream().allMatch(call -> own.equals(call.thread))) {
            if (System.nanoTime() - deadlineNanos >= 0 || own.isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        return true;
    }

    /** One dispatch, and the asynchronous processing that it starts. */
    final class Call implements AsyncListener {
        private volatile @Nullable Thread thread = Thread.currentThread();
        private volatile @Nullable AsyncContext async;

        void leave(ServletRequest request) {
            thread = null;
            if (!request.isAsyncStarted() || !follow(request)) {
                calls.remove(this);
            }
        }

        @Override
        public void onComplete(AsyncEvent event) {
            calls.remove(this);
        }

        /** The servlet that has started the next cycle counts that. */
        @Override
        public void onStartAsync(AsyncEvent event) {
            calls.remove(this);
        }

        @Override
        public void onTimeout(AsyncEvent event) {
            // onComplete follows.
        }

        @Override
        public void onError(AsyncEvent event) {
            // onComplete follows.
        }

        private boolean follow(ServletRequest request) {
            try {
                AsyncContext started = request.getAsyncContext();
                started.addListener(this);
                async = started;
                return true;
            } catch (IllegalStateException completedMeanwhile) {
                return false;
            }
        }

        private void complete() {
            try {
                Optional.ofNullable(async).ifPresent(AsyncContext::complete);
            } catch (IllegalStateException completedMeanwhile) {
                // Nothing is left to end.
            }
        }
    }
}
