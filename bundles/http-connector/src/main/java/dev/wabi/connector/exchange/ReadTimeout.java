package dev.wabi.connector.exchange;

import java.util.concurrent.locks.Condition;

/**
 * How much longer a worker will wait for a client. Waiting uses it up and bytes win it back, so a client that trickles
 * runs out of it like one that stalls.
 */
final class ReadTimeout {
    private final long fullNanos;
    private final long nanosPerByte;
    private long leftNanos;

    /** @param minBytesPerSecond 0 if any byte is to restore it in full */
    ReadTimeout(long fullNanos, int minBytesPerSecond) {
        this.fullNanos = fullNanos;
        this.nanosPerByte = minBytesPerSecond == 0 ? fullNanos : Math.max(1, 1_000_000_000L / minBytesPerSecond);
        this.leftNanos = fullNanos;
    }

    /** @return false, without waiting, if it has run out */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    boolean await(Condition condition) throws InterruptedException {
        if (leftNanos <= 0) {
            return false;
        }
        leftNanos = Math.max(0, condition.awaitNanos(leftNanos));
        return true;
    }

    void extendFor(int bytes) {
        leftNanos = bytes > (fullNanos - leftNanos) / nanosPerByte ? fullNanos : leftNanos + bytes * nanosPerByte;
    }
}
