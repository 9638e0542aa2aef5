package dev.wabi.api.app;

/** An app cannot start. The message is one sentence for the operator, with the cause and its place in web.xml. */
public final class AppStartException extends Exception {
    private static final long serialVersionUID = 1L;

    public AppStartException(String message) {
        super(message);
    }

    public AppStartException(String message, Throwable cause) {
        super(message, cause);
    }
}
