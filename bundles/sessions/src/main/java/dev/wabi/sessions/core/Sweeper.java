package dev.wabi.sessions.core;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Times the background work of all apps with one thread. That thread never runs an app's code: due jobs go to a thread
 * that ends with them, so a ThreadLocal that a listener leaves keeps no class loader, and a listener that blocks
 * delays other apps by one tick.
 */
public final class Sweeper implements AutoCloseable {
    public static final long TICK_MILLIS = 250;

    private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);
    private static final long NEVER = Long.MAX_VALUE;
    private static final long CANCEL_WAIT_SECONDS = 10;

    private final Set<Job> jobs = ConcurrentHashMap.newKeySet();
    private final Queue<Job> due = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean started = new AtomicBoolean();
    private final long origin = System.nanoTime();
    // Made here and started later, because a thread remembers the classes on the stack that made it.
    private final Thread timer = newThread(this::tick, "wabi-session-sweeper");
    private volatile boolean closed;

    /** Makes a job, which costs nothing until it is asked to run. */
    public Job job(Runnable work) {
        return new Job(work);
    }

    @Override
    public void close() {
        closed = true;
        timer.interrupt();
    }

    private void tick() {
        try {
            while (!closed) {
                Thread.sleep(TICK_MILLIS);
                queueDueJobs();
                if (!due.isEmpty()) {
                    startRunner();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void queueDueJobs() {
        long now = now();
        for (Job job : jobs) {
            if (job.dueAt.get() <= now && job.queued.compareAndSet(false, true)) {
                due.add(job);
            }
        }
    }

    private void startRunner() {
        try {
            newThread(this::runDueJobs, "wabi-session-jobs").start();
        } catch (OutOfMemoryError e) {
            LOG.warn("Sessions expire late, because no thread can be started: {}", e.getMessage());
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

    private static Thread newThread(Runnable work, String name) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setContextClassLoader(Sweeper.class.getClassLoader());
        thread.setDaemon(true);
        return thread;
    }

    /** Work that runs when asked to, and never beside itself. */
    public final class Job {
        private final Runnable work;
        private final AtomicLong dueAt = new AtomicLong(NEVER);
        private final AtomicBoolean queued = new AtomicBoolean();
        private volatile boolean cancelled;
        private volatile @Nullable Thread runner;

        private Job(Runnable work) {
            this.work = work;
        }

        /** Asks for a run at the first tick after the delay, unless an earlier one is asked for already. */
        public void runIn(long delayMillis) {
            long time = now() + delayMillis;
            if (time < dueAt.get() && dueAt.getAndAccumulate(time, Math::min) == NEVER) {
                jobs.add(this);
                if (cancelled) {
                    jobs.remove(this);
                } else if (started.compareAndSet(false, true)) {
                    timer.start();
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

        private void run() {
            runner = Thread.currentThread();
            try {
                dueAt.set(NEVER);
                if (!cancelled) {
                    work.run();
                }
            } catch (Throwable failure) {
                LOG.error("Background work on sessions failed", failure);
                runIn(TimeUnit.SECONDS.toMillis(CANCEL_WAIT_SECONDS));
            } finally {
                runner = null;
                queued.set(false);
            }
        }
    }
}
