package dev.wabi.sessions.redis;

/** A setting cannot be used. The message is for the operator, and repeats nothing that could be a password. */
final class BadSetting extends Exception {
    private static final long serialVersionUID = 1L;

    BadSetting(String message) {
        super(message);
    }

    @Override
    public synchronized String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
