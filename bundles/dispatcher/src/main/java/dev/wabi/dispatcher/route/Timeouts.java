package dev.wabi.dispatcher.route;

import dev.wabi.api.background.BackgroundLoop;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ends the waits of requests. Unlike an executor's task, an action that fails, say on a full heap, is run again. */
final class Timeouts implements AutoCloseable {
    private final long origin = System.nanoTime();
    private final NavigableSet<Timeout> pending =
            new TreeSet<>(Comparator.comparingLong(Timeout::dueNanos).thenComparingLong(Timeout::serial));
    private final BackgroundLoop loop;
    private long serial;
    private boolean closed;

    Timeouts() {
        loop = BackgroundLoop.start("wabi-request-timeouts", this::runNext);
    }

    /** Returns null once it is closed. */
    synchronized @Nullable Timeout schedule(Runnable action, long nanos) {
        if (closed) {
            return null;
        }
        Timeout timeout = new Timeout(now() + nanos, serial++, action);
        pending.add(timeout);
        if (pending.first().serial() == timeout.serial()) {
            notifyAll();
        }
        return timeout;
    }

    synchronized void cancel(Timeout timeout) {
        pending.remove(timeout);
    }

    @Override
    public synchronized void close() {
        closed = true;
        loop.close();
    }

    private void runNext() throws InterruptedException {
        Timeout due = awaitDue();
        due.action().run();
        cancel(due);
    }

    private synchronized Timeout awaitDue() throws InterruptedException {
        while (pending.isEmpty() || pending.first().dueNanos() > now()) {
            TimeUnit.NANOSECONDS.timedWait(
                    this, pending.isEmpty() ? Long.MAX_VALUE : pending.first().dueNanos() - now());
        }
        return pending.first();
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    /** @param dueNanos counted from the making of its {@link Timeouts} */
    record Timeout(long dueNanos, long serial, Runnable action) {}
}
