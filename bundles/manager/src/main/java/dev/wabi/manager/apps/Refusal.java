package dev.wabi.manager.apps;

import javax.servlet.http.HttpServletResponse;

/** The manager does not attempt what was asked. The message says why. */
public final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;

    /** For a request that is wrong in itself. */
    public Refusal(String message) {
        this(HttpServletResponse.SC_BAD_REQUEST, message);
    }

    public Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    /** The HTTP status that fits it. */
    public int status() {
        return status;
    }
}
