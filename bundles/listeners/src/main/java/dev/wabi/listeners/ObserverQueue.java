package dev.wabi.listeners;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries events to one observer on a thread of its own, so that no app waits for it or sees what it throws. */
final class ObserverQueue {
    static final int CAPACITY = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(ObserverQueue.class);

    private final AppObserver observer;
    private final String name;
    private final BlockingQueue<AppEvent> events = new LinkedBlockingQueue<>(CAPACITY);
    private final AtomicLong dropped = new AtomicLong();
    private final BackgroundLoop loop;
    private long failures;

    ObserverQueue(AppObserver observer) {
        this.observer = observer;
        this.name = observer.getClass().getName();
        this.loop = BackgroundLoop.start("wabi-observer " + name, this::deliverNext);
    }

    void post(AppEvent event) {
        if (!events.offer(event) && isWorthALine(dropped.incrementAndGet())) {
            LOG.warn("Observer {} is {} events behind; {} dropped so far", name, CAPACITY, dropped.get());
        }
    }

    void close() {
        loop.close();
    }

    private void deliverNext() throws InterruptedException {
        AppEvent event = events.take();
        Thread.currentThread().setContextClassLoader(observer.getClass().getClassLoader());
        try {
            observer.observe(event);
        } catch (Throwable failure) {
            if (isWorthALine(++failures)) {
                LOG.warn("Observer {} threw (failure {})", name, failures, failure);
            }
        }
        // The observer may have left the flag set.
        Thread.interrupted();
    }

    /** Logging the 1st, 2nd, 4th, 8th... keeps a broken observer from flooding the log. */
    private static boolean isWorthALine(long count) {
        return Long.bitCount(count) == 1;
    }
}
