package dev.wabi.api.session;

import org.jspecify.annotations.Nullable;

/** A request needs a session and cannot have one now: the store is down, or the app has too many. It gets 503. */
public final class SessionUnavailableException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public SessionUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
