package dev.wabi.dispatcher.route;

import dev.wabi.api.http.Exchange;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Requests that wait without a thread. One that wakes starts again at the router, and finds out there why it woke. */
final class WaitingRoom {
    private static final long NOT_STALLED = Long.MIN_VALUE;

    private final Set<Waiter> waiters = new LinkedHashSet<>();
    private volatile boolean occupied;
    private volatile long fullSinceNanos = NOT_STALLED;

    /** Suspends the exchange until it is woken or the time is up. Returns false, and does not, if the room is full. */
    synchronized boolean enter(Exchange exchange, long nanos, int capacity, ScheduledExecutorService timer) {
        if (waiters.size() >= capacity) {
            return false;
        }
        Waiter waiter = new Waiter(exchange.suspend());
        waiters.add(waiter);
        occupied = true;
        try {
            waiter.alarm = timer.schedule(() -> wake(waiter), nanos, TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException routerStopped) {
            wake(waiter);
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
        if (waiters.remove(waiter)) {
            occupied = !waiters.isEmpty();
            if (waiter.alarm != null) {
                waiter.alarm.cancel(false);
            }
            waiter.resume.run();
        }
    }

    private static final class Waiter {
        private final Runnable resume;
        private @Nullable Future<?> alarm;

        Waiter(Runnable resume) {
            this.resume = resume;
        }
    }
}
