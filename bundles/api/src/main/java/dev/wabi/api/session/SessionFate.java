package dev.wabi.api.session;

/** What becomes of sessions when a version of an app stops. */
public enum SessionFate {
    /** They are passivated, for the next version or the next start. */
    KEEP,
    /** They are invalidated, unless another version or another node serves them. */
    END
}
