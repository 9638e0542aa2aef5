package dev.wabi.whiteboard.service;

import org.jspecify.annotations.Nullable;

/** Why a service is not used. The message is for the operator. */
public final class Rejection extends Exception {
    private static final long serialVersionUID = 1L;

    private final int reason;

    /** @param reason one of DTOConstants */
    public Rejection(int reason, String message) {
        this(reason, message, null);
    }

    public Rejection(int reason, String message, @Nullable Throwable cause) {
        super(cause == null ? message : message + ": " + cause, cause, false, false);
        this.reason = reason;
    }

    public int reason() {
        return reason;
    }
}
