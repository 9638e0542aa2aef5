package dev.wabi.sessions.cluster;

/** When a session is stored. After the first time, the visitor's next request may have stored something newer. */
enum SaveTrigger {
    BEFORE_RESPONSE,
    /** The request goes on, but its response may be complete. */
    AGAIN,
    AFTER_REQUEST,
    /** No request holds the copy, or only ones that wait, so it may be stale, and what equals it may still be a change. */
    KEPT_BY_APP;

    /** Whether the caller is not among the session's requests. */
    boolean isOver() {
        return this == AFTER_REQUEST || this == KEPT_BY_APP;
    }
}
