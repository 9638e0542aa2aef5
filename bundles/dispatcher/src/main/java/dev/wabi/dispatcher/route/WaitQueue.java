package dev.wabi.dispatcher.route;

import dev.wabi.api.http.Exchange;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Requests that wait without a thread. One that wakes starts again at the router, and finds out there why it woke. */
final class WaitQueue {
    private static final long NOT_STALLED = Long.MIN_VALUE;

    private final Set<Waiter> waiters = new LinkedHashSet<>();
    private volatile boolean occupied;
    private volatile long fullSinceNanos = NOT_STALLED;

    /** Suspends the exchange until it is woken or the time is up. Returns false, and does not, if the queue is full. */
    synchronized boolean enter(Exchange exchange, long nanos, int capacity, Timeouts timeouts) {
        if (waiters.size() >= capacity) {
            return false;
        }
        Waiter waiter = new Waiter(exchange.suspend(), timeouts);
        waiters.add(waiter);
        occupied = true;
        try {
            waiter.timeout = timeouts.schedule(() -> wake(waiter), nanos);
        } finally {
            if (waiter.timeout == null) {
                wake(waiter);
            }
        }
        return true;
    }

    /** For how long the app has been full without finishing a request, counted from the first call that asked. */
    long stalledNanos(long now) {
        long since = fullSinceNanos;
        if (since == NOT_STALLED) {
            fullSinceNanos = now;
            return 0;
        }
        return now - since;
    }

    /** A place in the app has become free. After every request this costs two reads. */
    void nextTurn() {
        if (fullSinceNanos != NOT_STALLED) {
            fullSinceNanos = NOT_STALLED;
        }
        if (occupied) {
            wakeFirst();
        }
    }

    synchronized void wakeAll() {
        List.copyOf(waiters).forEach(this::wake);
    }

    private synchronized void wakeFirst() {
        if (!waiters.isEmpty()) {
            wake(waiters.iterator().next());
        }
    }

    private synchronized void wake(Waiter waiter) {
        if (waiters.contains(waiter)) {
            // First, so that a request whose resumption fails is still here for its timeout.
            waiter.resume.run();
            waiters.remove(waiter);
            occupied = !waiters.isEmpty();
            if (waiter.timeout != null) {
                waiter.timeouts.cancel(waiter.timeout);
            }
        }
    }

    private static final class Waiter {
        private final Runnable resume;
        private final Timeouts timeouts;
        private Timeouts.@Nullable Timeout timeout;

        Waiter(Runnable resume, Timeouts timeouts) {
            this.timeouts = timeouts;
            this.resume = resume;
        }
    }
}
