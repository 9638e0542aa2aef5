package dev.wabi.connector.worker;

import dev.wabi.api.background.ExitCalls;
import dev.wabi.api.http.Workers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bounded pool that spares wake-ups, which cost more than a short request does.
 *
 * <p>At most one worker is being woken at any time, and a worker that takes a task while more are queued wakes the
 * next. So a queued task never waits for one that blocks, and under load a worker takes task after task without
 * parking. The worker that parked last is woken first, which lets the others time out.
 */
public final class WorkerPool implements Workers {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerPool.class);
    /** See {@link Worker#letOtherThreadsRun}. */
    private static final long PAUSE_INTERVAL_NANOS = 2_000_000;

    private static final long PAUSE_NANOS = 50_000;
    private static final int MAX_PRESIZED_WORKERS = 65_536;

    private final int limit;
    private final int maxQueued;
    private final long idleNanos;
    private final ThreadFactory threads;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicInteger queued = new AtomicInteger();
    private final AtomicBoolean waking = new AtomicBoolean();
    private final AtomicInteger generation = new AtomicInteger();
    private final Object lock = new Object();
    private final Deque<Worker> parked;
    private final Set<Worker> alive = new HashSet<>();
    private volatile boolean stopped;
    private volatile boolean startFailed;
    private volatile long lastPause = System.nanoTime();

    /** @param idle how long a thread waits for its next task. With zero, as for virtual threads, it runs only one. */
    public WorkerPool(int limit, int maxQueued, Duration idle, ThreadFactory threads) {
        this.limit = limit;
        this.maxQueued = maxQueued;
        this.idleNanos = idle.toNanos();
        this.threads = threads;
        // A deque that fails to grow forgets what it holds.
        this.parked = new ArrayDeque<>(idleNanos == 0 ? 0 : Math.min(limit, MAX_PRESIZED_WORKERS));
    }

    /**
     * Queues a task, for which the caller must yet {@link #wakeIfNeeded}. A worker that is woken for each task takes the
     * caller's core each time, and parks again before the next is there.
     *
     * @return false if the queue is full
     */
    public boolean offer(Runnable task) {
        if (queued.get() >= maxQueued && queued.get() - freeWorkers() >= maxQueued) {
            return false;
        }
        enqueue(task);
        return true;
    }

    /** Queues a task that was admitted before, however long the queue is. If this throws, the task is not queued. */
    public void submit(Runnable task) {
        enqueue(task);
        wakeOne();
    }

    /** To be called after offers, and now and then for the tasks whose worker could not be started. */
    public void wakeIfNeeded() {
        if (!tasks.isEmpty()) {
            wakeOne();
        }
    }

    @Override
    public int limit() {
        return limit;
    }

    @Override
    public void renew() {
        generation.incrementAndGet();
        synchronized (lock) {
            parked.forEach(worker -> LockSupport.unpark(worker.thread));
        }
    }

    /** Interrupts the tasks that still run, and lets each thread end once the queue is empty. */
    public void stop() {
        stopped = true;
        synchronized (lock) {
            alive.forEach(worker -> worker.thread.interrupt());
        }
    }

    /** The tasks whose threads have called System.exit, and so never return. Each is handed out once. */
    public List<Runnable> takeTasksThatCalledExit() {
        List<Worker> workers;
        synchronized (lock) {
            workers = List.copyOf(alive);
        }
        return workers.stream()
                .filter(worker -> worker.running.get() != null && ExitCalls.isCaller(worker.thread))
                .flatMap(worker -> Stream.ofNullable(worker.running.getAndSet(null)))
                .toList();
    }

    /** A task for which there is one of these is only on its way, and does not wait. */
    private int freeWorkers() {
        synchronized (lock) {
            return limit - alive.size() + parked.size();
        }
    }

    private void enqueue(Runnable task) {
        tasks.add(task);
        queued.incrementAndGet();
    }

    private void wakeOne() {
        if (waking.get() || !waking.compareAndSet(false, true)) {
            return;
        }
        Worker worker;
        boolean othersRun;
        synchronized (lock) {
            worker = parked.pollFirst();
            othersRun = !alive.isEmpty();
            if (worker == null && alive.size() >= limit) {
                // Cleared under the lock, so each busy worker sees the queue again before it parks.
                waking.set(false);
                return;
            }
        }
        if (worker == null) {
            startWorker(othersRun);
        } else {
            worker.called = true;
            LockSupport.unpark(worker.thread);
        }
    }

    /** Only the thread that has set {@code waking} gets here, so the limit holds. Never throws. */
    private void startWorker(boolean othersRun) {
        Worker worker = null;
        try {
            worker = new Worker(othersRun);
            synchronized (lock) {
                alive.add(worker);
            }
            worker.thread.start();
            startFailed = false;
        } catch (RuntimeException | Error e) {
            synchronized (lock) {
                alive.remove(worker);
                waking.set(false);
            }
            reportFailedStart(e);
        }
    }

    private void reportFailedStart(Throwable cause) {
        try {
            if (!startFailed) {
                LOG.error("Cannot start a worker, so requests wait for the present ones: {}", cause.toString());
                startFailed = true;
            }
        } catch (RuntimeException | Error heapIsFull) {
            // The next failure is reported instead.
        }
    }

    private final class Worker implements Runnable {
        private final int born = generation.get();
        private final Thread thread = threads.newThread(this);
        private final AtomicReference<@Nullable Runnable> running = new AtomicReference<>();
        private final boolean othersRun;
        private volatile boolean called;

        Worker(boolean othersRun) {
            this.othersRun = othersRun;
        }

        @Override
        public void run() {
            try {
                if (idleNanos == 0) {
                    runOne();
                } else {
                    runUntilIdle();
                }
            } finally {
                synchronized (lock) {
                    alive.remove(this);
                }
                wakeIfNeeded();
            }
        }

        private void runOne() {
            try {
                letOtherThreadsRun();
            } finally {
                waking.set(false);
            }
            runNext();
        }

        /**
         * A carrier of virtual threads keeps to one of the scheduler's queues for as long as that has work, even if its threads
         * yield. Under load there is always a next worker in it, so a request that has slept or waited for a socket would not
         * go on. While this worker pauses no other is started, and the carriers turn to the other queues.
         */
        private void letOtherThreadsRun() {
            if (othersRun && System.nanoTime() - lastPause > PAUSE_INTERVAL_NANOS) {
                LockSupport.parkNanos(PAUSE_NANOS);
                lastPause = System.nanoTime();
            }
        }

        private void runUntilIdle() {
            waking.set(false);
            while (born == generation.get()) {
                if (!runNext() && !awaitCall()) {
                    break;
                }
            }
        }

        /** A method of its own, so that a parked worker's stack holds no task. */
        private boolean runNext() {
            Runnable task = tasks.poll();
            if (task == null) {
                return false;
            }
            queued.decrementAndGet();
            wakeIfNeeded();
            Thread.interrupted(); // What one task left behind must not hit the next.
            running.setRelease(task);
            task.run();
            running.setRelease(null);
            return true;
        }

        /** @return false if this worker is to retire */
        private boolean awaitCall() {
            synchronized (lock) {
                if (!tasks.isEmpty()) {
                    return true;
                }
                called = false;
                parked.addFirst(this);
            }
            long deadline = System.nanoTime() + idleNanos;
            while (!called) {
                Thread.interrupted();
                long left = deadline - System.nanoTime();
                if (left > 0 && born == generation.get() && !stopped) {
                    LockSupport.parkNanos(WorkerPool.this, left);
                } else if (leaveParked()) {
                    return false;
                } else if (!called) {
                    LockSupport.park(WorkerPool.this); // It has just been chosen, and the call is on its way.
                }
            }
            waking.set(false);
            return true;
        }

        private boolean leaveParked() {
            synchronized (lock) {
                return parked.removeLastOccurrence(this);
            }
        }
    }
}
