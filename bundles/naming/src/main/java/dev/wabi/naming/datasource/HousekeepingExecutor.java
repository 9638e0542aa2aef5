package dev.wabi.naming.datasource;

import dev.wabi.api.background.BackgroundLoop;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Runs a pool's periodic tasks. In HikariCP's own executor, the first Error ends such a task for good. */
final class HousekeepingExecutor extends ScheduledThreadPoolExecutor {
    private final String name;

    HousekeepingExecutor(String name, ThreadFactory threads) {
        super(1, threads, new DiscardPolicy());
        this.name = name;
        setRemoveOnCancelPolicy(true);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, long initialDelay, long delay, TimeUnit unit) {
        return super.scheduleWithFixedDelay(() -> BackgroundLoop.attempt(name, task::run), initialDelay, delay, unit);
    }
}
