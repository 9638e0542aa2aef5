package dev.wabi.dispatcher.context;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/** Counts the requests inside something that can be taken away, so that it goes only when they have left. */
public final class InFlight {
    private static final int CLOSED = 1 << 30;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** How long detached requests get to end their responses, once they have expired. */
    private static final long EXPIRY_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** The count, and the CLOSED bit: one word, so that nobody enters between a last look and the closing. */
    private final AtomicInteger state = new AtomicInteger();

    private volatile boolean watched;

    /** For each request inside that has given up its worker, what makes it end, and since when it is detached. */
    private final Map<Runnable, Long> detached = new ConcurrentHashMap<>();

    private volatile boolean expired;

    /** Returns false if it is closed or {@code limit} requests are inside, not counting the detached ones. */
    public boolean tryEnter(int limit) {
        int bound = Math.min(limit, CLOSED);
        for (int seen = state.get();
                seen < bound || (seen < CLOSED && seen - detached.size() < bound);
                seen = state.get()) {
            if (state.compareAndSet(seen, seen + 1)) {
                return true;
            }
        }
        return false;
    }

    public void leave() {
        state.decrementAndGet();
        wakeWatcher();
    }

    private void wakeWatcher() {
        if (watched) {
            synchronized (this) {
                notifyAll();
            }
        }
    }

    /** A request inside gives up its worker. It leaves with {@link #leaveDetached}. */
    public void detach(Runnable expire) {
        detached.put(expire, System.nanoTime());
        if (expired) {
            expire.run();
        }
    }

    public void leaveDetached(Runnable expire) {
        state.decrementAndGet();
        detached.remove(expire);
        wakeWatcher();
    }

    public int countDetached() {
        return detached.size();
    }

    /** Tells the requests that have been detached for so long to end. Returns their number. */
    public int expireOlderThan(long nanos) {
        long now = System.nanoTime();
        List<Runnable> old = detached.entrySet().stream()
                .filter(request -> nanos == 0 || now - request.getValue() >= nanos)
                .map(Map.Entry::getKey)
                .toList();
        old.forEach(Runnable::run);
        return old.size();
    }

    /** Has the detached requests end, also those to come, and waits a few seconds for that. Returns their number. */
    public synchronized int expireDetached() throws InterruptedException {
        if (expired) {
            return 0;
        }
        watched = true;
        expired = true;
        int count = expireOlderThan(0);
        long deadline = System.nanoTime() + EXPIRY_NANOS;
        for (long left = EXPIRY_NANOS; left > 0 && !detached.isEmpty(); left = deadline - System.nanoTime()) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return count;
    }

    public int count() {
        return state.get() & ~CLOSED;
    }

    public boolean isClosed() {
        return state.get() >= CLOSED;
    }

    public void close() {
        state.updateAndGet(seen -> seen | CLOSED);
    }

    /** Waits until at most {@code allowed} requests are inside; false if the deadline comes first. */
    public synchronized boolean awaitAtMost(int allowed, long deadlineNanos) throws InterruptedException {
        watched = true;
        while (count() > allowed) {
            long left = deadlineNanos - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return true;
    }

    /**
     * Admits requests until the first moment with none inside. It is closed afterwards, even if that never came.
     *
     * @param neverLeaving how many of those inside are not to be waited for; asked now and then
     */
    public boolean closeWhenIdle(Duration limit, IntSupplier neverLeaving) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            int stuck = 0;
            while (true) {
                long now = System.nanoTime();
                if (awaitAtMost(stuck, now + Math.min(deadline - now, POLL_NANOS))) {
                    int seen = state.get();
                    if ((seen & ~CLOSED) <= stuck && state.compareAndSet(seen, seen | CLOSED)) {
                        return true;
                    }
                } else if (System.nanoTime() - deadline >= 0) {
                    return false;
                } else {
                    stuck = neverLeaving.getAsInt();
                }
            }
        } finally {
            close();
        }
    }
}
