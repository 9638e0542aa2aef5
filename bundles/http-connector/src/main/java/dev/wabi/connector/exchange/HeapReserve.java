package dev.wabi.connector.exchange;

import dev.wabi.api.background.BackgroundLoop;
import java.lang.ref.SoftReference;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the event loops back while the heap is full. Work done then would lose its connection, and a class that is
 * first used then would stay broken for good. The sign is a softly held array, which the JVM frees before it throws any
 * OutOfMemoryError.
 */
public final class HeapReserve {
    private static final Logger LOG = LoggerFactory.getLogger(HeapReserve.class);
    /** Below half of G1's smallest region, so it needs no region of its own. */
    private static final int BYTES = 500_000;

    private static final long FIRST_PAUSE_NANOS = 50_000_000;
    /** Each attempt that fails costs a full collection. */
    private static final long LONGEST_PAUSE_NANOS = 500_000_000;
    /** Then the loops go on regardless, since the heap may be full of what only they can free. */
    private static final long LONGEST_WAIT_NANOS = 10_000_000_000L;

    private final BackgroundLoop.Step report = this::report;
    private volatile SoftReference<byte[]> reserve = new SoftReference<>(new byte[BYTES]);
    private long failedAttempts;
    private long missedAt;
    private long nextAttempt;

    /** Returns at once unless the heap has just been full. It allocates nothing but the reserve. */
    public void awaitRoom() {
        if (reserve.get() == null) {
            awaitRenewal();
        }
    }

    private synchronized void awaitRenewal() {
        if (failedAttempts == 0) {
            missedAt = System.nanoTime();
            nextAttempt = missedAt + FIRST_PAUSE_NANOS;
        }
        while (reserve.get() == null) {
            long now = System.nanoTime();
            if (now - nextAttempt >= 0) {
                tryToRenew();
            } else if (now - missedAt < LONGEST_WAIT_NANOS) {
                LockSupport.parkNanos(nextAttempt - now);
                continue;
            }
            if (now - missedAt >= LONGEST_WAIT_NANOS) {
                return;
            }
        }
    }

    private void tryToRenew() {
        try {
            reserve = new SoftReference<>(new byte[BYTES]);
        } catch (OutOfMemoryError stillFull) {
            failedAttempts++;
            nextAttempt = System.nanoTime() + Math.min(2 * failedAttempts * FIRST_PAUSE_NANOS, LONGEST_PAUSE_NANOS);
            return;
        }
        if (failedAttempts > 0) {
            failedAttempts = 0;
            BackgroundLoop.attempt("The report of a full heap", report);
        }
    }

    private void report() {
        LOG.warn(
                "The heap was full for {} ms, and connections had to wait",
                TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - missedAt));
    }
}
