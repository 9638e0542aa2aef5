package dev.wabi.sessions.memory;

import java.util.concurrent.TimeUnit;

/** Says whether the heap has room for one more session from disk, before an OutOfMemoryError hits any thread. */
final class HeapLimit {
    /** A session is in the heap as the file's bytes, as its attributes' bytes, and as objects. */
    private static final int COPIES = 3;

    private static final long REFUSAL_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final long liveLimit;
    private final long collectAbove;
    private long refuseUntil = System.nanoTime();

    /** The gap between the two percentages spaces out the collections that tell garbage from live objects. */
    private HeapLimit(int livePercent, int collectPercent) {
        long percent = Runtime.getRuntime().maxMemory() / 100;
        liveLimit = livePercent * percent;
        collectAbove = collectPercent * percent;
    }

    /** For sessions that nobody has asked for yet. */
    static HeapLimit forStart() {
        return new HeapLimit(78, 88);
    }

    static HeapLimit forRequests() {
        return new HeapLimit(88, 93);
    }

    synchronized boolean admits(long serialisedBytes) {
        long needed = COPIES * serialisedBytes;
        if (used() + needed <= collectAbove) {
            return true;
        }
        if (System.nanoTime() - refuseUntil < 0) {
            return false;
        }
        System.gc();
        if (used() + needed <= liveLimit) {
            return true;
        }
        refuseUntil = System.nanoTime() + REFUSAL_NANOS;
        return false;
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
