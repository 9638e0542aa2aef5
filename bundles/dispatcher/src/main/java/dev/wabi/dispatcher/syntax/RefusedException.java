package dev.wabi.dispatcher.syntax;

/** A request is past a limit, found while the app reads it. The client gets the status and the message. */
public final class RefusedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public RefusedException(int status, String message) {
        super(message);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
