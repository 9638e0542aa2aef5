package dev.wabi.connector.exchange;

/** A handler with deadlines. Its event loop asks it about them a few times a second, so no request sets a timer. */
public interface DeadlineHandler {
    /** While the connector drains, a request that is already on its way gets this long to arrive. */
    long DRAIN_GRACE_NANOS = 250_000_000;

    /** The least time that a client gets to end a {@link LingeringClose}. */
    long LINGER_NANOS = 2_000_000_000L;

    void checkDeadlines(long now);
}
