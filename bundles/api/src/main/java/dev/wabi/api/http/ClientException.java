package dev.wabi.api.http;

import java.io.IOException;

/** The client broke off, stalled or sent a malformed body. It is no fault of the app. */
public final class ClientException extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public ClientException(int status, String message) {
        super(message);
        this.status = status;
    }

    /** The answer that fits, should the client still listen: 400, 408, 413 or 503. */
    public int status() {
        return status;
    }
}
