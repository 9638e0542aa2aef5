package dev.wabi.dispatcher.app;

import dev.wabi.api.background.ExitCalls;
import dev.wabi.api.background.Whereabouts;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.dispatcher.context.AppContext;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Runs the steps of an app's clean-up one by one, each on a thread that can be left behind. They share one limit. */
final class TimedCleanup implements Executor {
    private static final long POLL_MILLIS = 50;
    private static final long LEAST_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final AppContext app;
    private final String name;
    private final Duration limit;
    private long nanosLeft;
    private boolean renewed;
    private boolean allFinished = true;

    TimedCleanup(AppContext app, Duration limit) {
        this.app = app;
        this.name = ContextPaths.display(app.definition().contextPath());
        this.limit = limit;
        this.nanosLeft = limit.toNanos();
    }

    boolean allFinished() {
        return allFinished;
    }

    @Override
    public void execute(Runnable step) {
        Thread thread = new Thread(null, step, "wabi-app " + name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(app.definition().classLoader());
        long began = System.nanoTime();
        thread.start();
        await(thread, began + Math.max(nanosLeft, LEAST_NANOS));
        nanosLeft -= System.nanoTime() - began;
        if (thread.isAlive()) {
            leaveBehind(thread);
        }
    }

    private static void await(Thread thread, long deadlineNanos) {
        boolean interrupted = false;
        do {
            try {
                thread.join(POLL_MILLIS);
            } catch (InterruptedException putOff) {
                interrupted = true;
            }
        } while (thread.isAlive() && System.nanoTime() - deadlineNanos < 0 && !ExitCalls.isCaller(thread));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void leaveBehind(Thread thread) {
        allFinished = false;
        if (ExitCalls.isCaller(thread)) {
            app.logger().error("{} did not stop, since it called System.exit{}", name, Whereabouts.of(thread));
            return;
        }
        app.logger()
                .error(
                        "{} did not stop within {} s (deploy.stopSeconds){}",
                        name,
                        limit.toSeconds(),
                        Whereabouts.of(thread));
        thread.interrupt();
        if (!renewed) {
            // One servlet that hangs must not take the time that a listener needs to close its database.
            renewed = true;
            nanosLeft = limit.toNanos();
        }
    }
}
