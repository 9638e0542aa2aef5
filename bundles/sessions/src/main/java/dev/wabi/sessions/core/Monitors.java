package dev.wabi.sessions.core;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Waiting for another thread that is in an app's listener, which may never return. */
public final class Monitors {
    private static final long BOUND_NANOS = TimeUnit.SECONDS.toNanos(10);

    private Monitors() {}

    /** Waits on a monitor that the caller holds. Returns false if the condition is not met within ten seconds. */
    public static boolean await(Object monitor, BooleanSupplier condition) {
        if (condition.getAsBoolean()) {
            return true;
        }
        long deadline = System.nanoTime() + BOUND_NANOS;
        try {
            while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(monitor, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return condition.getAsBoolean();
    }
}
