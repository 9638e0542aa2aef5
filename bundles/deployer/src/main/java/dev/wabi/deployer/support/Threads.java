package dev.wabi.deployer.support;

import dev.wabi.api.background.BackgroundLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The deployer's threads. They are made when needed and end when idle, so an app at rest costs none. */
public final class Threads {
    private static final long IDLE_SECONDS = 5;
    private static final Executor POOL = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> create("wabi-deployer", task));
    private static final ScheduledThreadPoolExecutor TIMER =
            new ScheduledThreadPoolExecutor(0, task -> create("wabi-deployer-timer", task));

    static {
        TIMER.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
    }

    private Threads() {}

    /** Runs a job on a new thread. App code runs only on such, so that its ThreadLocals end with them. */
    public static CompletableFuture<?> start(String name, Runnable job) {
        return CompletableFuture.runAsync(job, work -> create(name, work).start());
    }

    public static void execute(Runnable job) {
        POOL.execute(() -> logFailure(job));
    }

    /** Runs a job that calls foreign code, and goes on without it after {@code limit}. */
    public static void runWithin(Duration limit, Runnable job) {
        await(CompletableFuture.runAsync(() -> logFailure(job), POOL), limit);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The job logs its own failure.
    public static void after(Duration delay, Runnable job) {
        TIMER.schedule(() -> execute(job), delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Runs a job once a future has ended, in whichever way. */
    @SuppressWarnings("FutureReturnValueIgnored") // The job logs its own failure.
    public static void after(CompletableFuture<?> future, Runnable job) {
        future.whenComplete((result, failure) -> execute(job));
    }

    /** Waits for a future to end, in whichever way, and says whether it has. An interrupt ends the wait. */
    public static boolean await(Future<?> future, Duration limit) {
        try {
            future.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            // The future tells which.
        }
        return future.isDone();
    }

    /** Waits for what has limits of its own. An interrupt ends the wait. */
    public static void await(Future<?> future) {
        await(future, Duration.ofMillis(Long.MAX_VALUE));
    }

    static void logFailure(Runnable job) {
        BackgroundLoop.attempt("A step of the deployer", job::run);
    }

    public static Thread create(String name, Runnable job) {
        Thread thread = new Thread(null, job, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(Threads.class.getClassLoader());
        return thread;
    }
}
