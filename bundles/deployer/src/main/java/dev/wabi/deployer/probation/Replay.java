package dev.wabi.deployer.probation;

import dev.wabi.api.app.RecordedGet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.deployer.support.Threads;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Gives a probation its evidence where visitors never ask the same thing twice. A version that has done nothing but fail
 * is sent requests that the one before answered well, and its answers are judged like any others.
 */
final class Replay {
    /** More than a verdict takes if each request is known from a single answer. */
    static final int REQUESTS = 20;

    private static final Duration LONGEST_HOLD = Duration.ofSeconds(5);

    /** Weak, since a probation runs on after its version has been replaced. */
    private final WeakReference<RunningApp> app;

    private final List<RecordedGet> examples;
    private final Probation probation;
    private final Supplier<Runnable> holdVisitors;
    private final AtomicInteger failures = new AtomicInteger();
    private volatile boolean answeredWell;

    /** @param holdVisitors returns what ends the hold */
    Replay(RunningApp app, Probation probation, Supplier<Runnable> holdVisitors) {
        this.holdVisitors = holdVisitors;
        this.app = new WeakReference<>(app);
        this.examples = probation.examples();
        this.probation = probation;
    }

    void answered(boolean failed) {
        if (!failed) {
            answeredWell = true;
        } else if (failures.incrementAndGet() == probation.leastFailures() && !answeredWell && !examples.isEmpty()) {
            // So that no more visitors fail meanwhile.
            Runnable release = holdVisitors.get();
            Threads.after(LONGEST_HOLD, release);
            Threads.after(Threads.start("wabi-replay", this::send), release);
        }
    }

    private void send() {
        RunningApp version = app.get();
        for (int i = 0; version != null && i < REQUESTS + probation.leastFailures(); i++) {
            if (answeredWell
                    || probation.verdict().isDone()
                    || version.replay(examples.get(i % examples.size())) != 500) {
                return;
            }
        }
    }
}
