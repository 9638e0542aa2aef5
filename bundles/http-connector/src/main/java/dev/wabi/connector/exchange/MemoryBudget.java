package dev.wabi.connector.exchange;

import java.util.concurrent.atomic.AtomicLong;

/** Counts the bytes that wait in memory for a client or for a handler. Each kind may take an eighth of the heap. */
public final class MemoryBudget {
    private final AtomicLong unsent = new AtomicLong();
    private final AtomicLong unopened = new AtomicLong();
    // Unless it is set apart, the JVM allows as much direct memory as heap.
    private final long budget = Runtime.getRuntime().maxMemory() / 8;

    /** Counts response bytes whose client lags. */
    void addUnsent(long bytes) {
        unsent.addAndGet(bytes);
    }

    public long unsent() {
        return unsent.get();
    }

    boolean unsentExceedsBudget() {
        return unsent() > budget;
    }

    /** Counts request bytes that no handler has begun to read. */
    void addUnopened(long bytes) {
        if (bytes != 0) {
            unopened.addAndGet(bytes);
        }
    }

    boolean unopenedExceeds(int budgets) {
        return unopened.get() > budgets * budget;
    }
}
