package dev.wabi.launcher.config;

/** The command line or a setting is wrong. The message is one line that says where and how. */
public final class UsageException extends Exception {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }
}
