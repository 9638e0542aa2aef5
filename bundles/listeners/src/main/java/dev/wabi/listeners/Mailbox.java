package dev.wabi.listeners;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries events to one observer on a thread of its own, so that no app waits for it or sees what it throws. */
final class Mailbox {
    static final int CAPACITY = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Mailbox.class);

    private final AppObserver observer;
    private final String name;
    private final BlockingQueue<AppEvent> events = new LinkedBlockingQueue<>(CAPACITY);
    private final AtomicLong dropped = new AtomicLong();
    private final Thread thread;
    private volatile boolean closed;
    private long failures;

    Mailbox(AppObserver observer) {
        this.observer = observer;
        this.name = observer.getClass().getName();
        thread = new Thread(null, this::deliverUntilClosed, "wabi-observer " + name, 0, false);
        thread.setContextClassLoader(observer.getClass().getClassLoader());
        thread.setDaemon(true);
        thread.start();
    }

    void post(AppEvent event) {
        if (!events.offer(event) && isWorthALine(dropped.incrementAndGet())) {
            LOG.warn("Observer {} is {} events behind; {} dropped so far", name, CAPACITY, dropped.get());
        }
    }

    void close() {
        closed = true;
        thread.interrupt();
    }

    private void deliverUntilClosed() {
        while (!closed) {
            try {
                observer.observe(events.take());
            } catch (InterruptedException wakeUp) {
                // The loop's condition says whether close() sent it, or the observer left the flag set.
            } catch (Throwable failure) {
                if (isWorthALine(++failures)) {
                    LOG.warn("Observer {} threw (failure {})", name, failures, failure);
                }
            }
        }
    }

    /** Logging the 1st, 2nd, 4th, 8th... keeps a broken observer from flooding the log. */
    private static boolean isWorthALine(long count) {
        return Long.bitCount(count) == 1;
    }
}
