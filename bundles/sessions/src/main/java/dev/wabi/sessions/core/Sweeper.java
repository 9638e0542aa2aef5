package dev.wabi.sessions.core;

import dev.wabi.api.background.BackgroundLoop;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Times the background work of all apps with one thread. That thread never runs an app's code: due jobs go to a thread
 * that ends with them, so a ThreadLocal that a listener leaves keeps no class loader, and a listener that blocks
 * delays other apps by one tick.
 */
public final class Sweeper implements AutoCloseable {
    public static final long TICK_MILLIS = 250;

    private static final long RETRY_MILLIS = 2000;
    private static final LongBinaryOperator EARLIER = Math::min;
    private static final long NEVER = Long.MAX_VALUE;
    private static final long CANCEL_WAIT_SECONDS = 10;

    private final Set<Job> jobs = ConcurrentHashMap.newKeySet();
    private final Queue<Job> due = new ConcurrentLinkedQueue<>();
    private final CountDownLatch firstJob = new CountDownLatch(1);
    private final long origin = System.nanoTime();
    // Not started by the first job, because a thread remembers the classes on the stack that made it.
    private final BackgroundLoop timer = BackgroundLoop.start("wabi-session-sweeper", this::tick);

    /** Makes a job, which costs nothing until it is asked to run. */
    public Job job(Runnable work) {
        return new Job(work);
    }

    @Override
    public void close() {
        timer.close();
    }

    private void tick() throws InterruptedException {
        firstJob.await();
        Thread.sleep(TICK_MILLIS);
        long now = now();
        for (Job job : jobs) {
            if (job.dueAt.get() <= now) {
                job.enqueue();
            }
        }
        if (!due.isEmpty()) {
            Thread runner = new Thread(null, this::runDueJobs, "wabi-session-jobs", 0, false);
            runner.setDaemon(true);
            runner.start();
        }
    }

    private void runDueJobs() {
        for (Job job = due.poll(); job != null; job = due.poll()) {
            job.run();
        }
    }

    private long now() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - origin);
    }

    /** Work that runs when asked to, and never beside itself. */
    public final class Job {
        private final BackgroundLoop.Step work;
        private final AtomicLong dueAt = new AtomicLong(NEVER);
        private final AtomicBoolean queued = new AtomicBoolean();
        private volatile boolean cancelled;
        private volatile @Nullable Thread runner;

        private Job(Runnable work) {
            this.work = work::run;
        }

        /** Asks for a run at the first tick after the delay, unless an earlier one is asked for already. */
        public void runIn(long delayMillis) {
            long time = now() + delayMillis;
            if (time < dueAt.get()) {
                // In this order, so that a full heap cannot leave a job that is due and unknown.
                jobs.add(this);
                dueAt.accumulateAndGet(time, EARLIER);
                firstJob.countDown();
                if (cancelled) {
                    jobs.remove(this);
                }
            }
        }

        /** Lets go of the work, and waits for a bounded time for a run that has begun. */
        public void cancel() {
            cancelled = true;
            jobs.remove(this);
            due.remove(this);
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(CANCEL_WAIT_SECONDS);
            while (runner != null && runner != Thread.currentThread() && System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
        }

        private void enqueue() {
            if (queued.compareAndSet(false, true)) {
                try {
                    due.add(this);
                } catch (OutOfMemoryError e) {
                    queued.set(false);
                    throw e;
                }
            }
        }

        private void run() {
            runner = Thread.currentThread();
            try {
                dueAt.set(NEVER);
                if (!cancelled && !BackgroundLoop.attempt("Background work on sessions", work)) {
                    dueAt.accumulateAndGet(now() + RETRY_MILLIS, EARLIER);
                }
            } finally {
                runner = null;
                queued.set(false);
            }
        }
    }
}
