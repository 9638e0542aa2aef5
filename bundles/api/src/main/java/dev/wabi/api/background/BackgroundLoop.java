package dev.wabi.api.background;

import java.lang.System.Logger.Level;
import java.time.Duration;

/**
 * A daemon thread that repeats a step until it is closed. Whatever a step throws, an OutOfMemoryError included, is
 * logged, and the loop goes on after a pause. An interrupt that does not come from {@link #close} ends only the step.
 */
public final class BackgroundLoop implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger("dev.wabi.background");
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2000;

    private final Step step;
    private final Thread thread;
    private final Liveness.Watch watch;
    private volatile boolean closed;

    /** One turn of a loop. */
    public interface Step {
        void run() throws Exception;
    }

    private BackgroundLoop(String name, Step step) {
        this.step = step;
        thread = new Thread(null, this::repeat, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(step.getClass().getClassLoader());
        thread.start();
        watch = Liveness.watch(name, thread::isAlive);
    }

    /** Repeats a step that waits for its own work. */
    public static BackgroundLoop start(String threadName, Step step) {
        return new BackgroundLoop(threadName, step);
    }

    /** Runs a step after each {@code interval}. */
    public static BackgroundLoop every(String threadName, Duration interval, Step step) {
        return start(threadName, () -> {
            Thread.sleep(interval.toMillis());
            step.run();
        });
    }

    /** For a task of an executor: runs it once, and logs what it throws. Returns false if it threw. */
    public static boolean attempt(String task, Step step) {
        try {
            step.run();
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (Throwable failure) {
            report(task, failure);
            return false;
        }
    }

    /** Interrupts the present step, and starts no other. It does not wait; {@link #awaitEnd} does. */
    @Override
    public void close() {
        watch.close();
        closed = true;
        thread.interrupt();
    }

    /** Returns false if the thread still runs after {@code limit}. */
    public boolean awaitEnd(Duration limit) throws InterruptedException {
        thread.join(Math.max(1, limit.toMillis()));
        return !thread.isAlive();
    }

    // Nothing here allocates, so a full heap cannot end the loop.
    private void repeat() {
        long pause = FIRST_PAUSE_MILLIS;
        while (!closed) {
            try {
                step.run();
                pause = FIRST_PAUSE_MILLIS;
            } catch (Throwable failure) {
                if (!closed && !(failure instanceof InterruptedException)) {
                    report(thread.getName(), failure);
                }
                pause(pause);
                pause = Math.min(pause * 2, LONGEST_PAUSE_MILLIS);
            }
        }
    }

    private void pause(long millis) {
        try {
            if (!closed) {
                Thread.sleep(millis);
            }
        } catch (Throwable interrupted) {
            // The loop looks at closed next. With a full heap, even the InterruptedException can fail to be made.
        }
    }

    private static void report(String task, Throwable failure) {
        try {
            LOG.log(Level.ERROR, task + " failed, and goes on", failure);
        } catch (Throwable heapStillFull) {
            // There is no other way to say it.
        }
    }
}
