package dev.wabi.connector.config;

/** The connector cannot work as it is configured. The message is one line for the operator. */
public final class SetupException extends Exception {
    private static final long serialVersionUID = 1L;

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
