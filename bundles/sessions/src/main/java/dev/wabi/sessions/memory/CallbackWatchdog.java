package dev.wabi.sessions.memory;

import dev.wabi.api.background.BackgroundLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works through sessions on another thread, so that an app's callback that hangs costs only its own session. While a
 * callback is slow, a new thread goes on with the other sessions; past the limit it is given up. Time is counted in
 * ticks, so a pause of the whole JVM is not held against the app.
 */
final class CallbackWatchdog {
    private static final long TICK_MILLIS = 25;
    private static final int SLOW_TICKS = 2;
    private static final int MAX_THREADS = 250;

    private final long limitTicks;
    private final BiConsumer<SessionEntry, Thread> onHang;
    private final List<Worker> workers = new ArrayList<>();
    /** The one worker that takes further sessions; null when there are none. */
    private @Nullable Worker lead;

    private int hung;

    /** What to do with one session. */
    interface Task {
        /** @param timed runs the app's code on the calling thread, within the limit; nothing else is timed */
        void run(SessionEntry entry, Executor timed);
    }

    /** @param onHang is told of a session whose callback is given up, and of the thread that is in it */
    CallbackWatchdog(Duration limit, BiConsumer<SessionEntry, Thread> onHang) {
        this.limitTicks = limit.toMillis() / TICK_MILLIS;
        this.onHang = onHang;
    }

    /** Returns when each session is done or given up, or when too many threads hang. An interrupt does not end it. */
    synchronized void forEach(Supplier<@Nullable SessionEntry> sessions, Task task) {
        boolean interrupted = Thread.interrupted();
        startWorker(sessions, task);
        while (!workers.isEmpty()) {
            try {
                wait(TICK_MILLIS);
                tick();
                if (lead != null && lead.isSlow()) {
                    startWorker(sessions, task);
                }
            } catch (InterruptedException e) {
                interrupted = true;
            } catch (OutOfMemoryError e) {
                // The workers make room, and the next tick tries again.
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void tick() {
        for (int i = workers.size() - 1; i >= 0; i--) {
            Worker worker = workers.get(i);
            SessionEntry entry = worker.entry;
            if (worker.inCallback && ++worker.ticks > limitTicks && entry != null) {
                worker.givenUp = true;
                workers.remove(i);
                hung++;
                onHang.accept(entry, worker.thread);
                worker.thread.interrupt();
            }
        }
    }

    private void startWorker(Supplier<@Nullable SessionEntry> sessions, Task task) {
        if (hung + workers.size() >= MAX_THREADS) {
            return;
        }
        Worker worker = new Worker(sessions, task);
        try {
            worker.thread.start();
            workers.add(worker);
            lead = worker;
        } catch (OutOfMemoryError noThread) {
            if (workers.isEmpty()) {
                // Without a limit is better than not at all.
                lead = worker;
                worker.work();
            }
        }
    }

    /** Unwinds a thread that comes back from a callback after all. */
    private static final class GivenUpException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final class Worker implements Executor {
        final Thread thread = new Thread(null, this::work, "wabi-session-transfer", 0, false);
        private final Supplier<@Nullable SessionEntry> sessions;
        private final Task task;
        private final BackgroundLoop.Step step = this::runTask;

        @Nullable
        SessionEntry entry;

        boolean inCallback;
        boolean givenUp;
        long ticks;

        Worker(Supplier<@Nullable SessionEntry> sessions, Task task) {
            this.sessions = sessions;
            this.task = task;
            thread.setDaemon(true);
            thread.setContextClassLoader(CallbackWatchdog.class.getClassLoader());
        }

        boolean isSlow() {
            return givenUp || (inCallback && ticks >= SLOW_TICKS);
        }

        @Override
        public void execute(Runnable callback) {
            setInCallback(true);
            try {
                callback.run();
            } finally {
                Thread.interrupted();
                setInCallback(false);
            }
        }

        private void setInCallback(boolean inside) {
            synchronized (CallbackWatchdog.this) {
                if (givenUp) {
                    throw new GivenUpException();
                }
                inCallback = inside;
                ticks = 0;
            }
        }

        private void work() {
            try {
                while (leads()) {
                    BackgroundLoop.attempt("Moving, saving or ending a session", step);
                }
            } finally {
                synchronized (CallbackWatchdog.this) {
                    if (workers.remove(this) && workers.isEmpty()) {
                        CallbackWatchdog.this.notifyAll();
                    }
                }
            }
        }

        private boolean leads() {
            synchronized (CallbackWatchdog.this) {
                return lead == this && !givenUp;
            }
        }

        private void runTask() {
            SessionEntry next = sessions.get();
            synchronized (CallbackWatchdog.this) {
                entry = next;
                if (next == null) {
                    lead = null;
                    return;
                }
            }
            try {
                task.run(next, this);
            } catch (GivenUpException e) {
                // It has been reported, and others have dealt with its session.
            }
        }
    }
}
