package dev.wabi.sessions.cluster;

/** When a session is stored. After the first time, the visitor's next request may have stored something newer. */
enum Occasion {
    BEFORE_RESPONSE,
    /** The request goes on, but its response may be complete. */
    AGAIN,
    /** The caller is not among the session's requests, or no longer. */
    AFTER_REQUEST
}
