package dev.wabi.connector.exchange;

import java.util.concurrent.locks.Condition;

/**
 * How much longer a reader will wait for a client. Waiting uses the time up and bytes win it back, so a client that
 * trickles times out like one that stalls.
 */
final class ReadTimeout {
    private final long fullNanos;
    private final long nanosPerByte;
    private long leftNanos;

    /** @param minBytesPerSecond 0 if any byte is to restore the time in full */
    ReadTimeout(long fullNanos, int minBytesPerSecond) {
        this.fullNanos = fullNanos;
        this.nanosPerByte = minBytesPerSecond == 0 ? fullNanos : Math.max(1, 1_000_000_000L / minBytesPerSecond);
        this.leftNanos = fullNanos;
    }

    /** @return false, without waiting, if the time is up */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    boolean await(Condition condition) throws InterruptedException {
        if (leftNanos <= 0) {
            return false;
        }
        leftNanos = Math.max(0, condition.awaitNanos(leftNanos));
        return true;
    }

    /** For a reader that waits without a thread. Returns false if the time is up. */
    boolean spend(long nanos) {
        leftNanos = Math.max(0, leftNanos - nanos);
        return leftNanos > 0;
    }

    void extendFor(int bytes) {
        leftNanos = bytes > (fullNanos - leftNanos) / nanosPerByte ? fullNanos : leftNanos + bytes * nanosPerByte;
    }
}
