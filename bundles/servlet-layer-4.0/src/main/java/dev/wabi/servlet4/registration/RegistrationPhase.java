package dev.wabi.servlet4.registration;

/** How far an app's start has come, which decides what its code may still change. */
public final class RegistrationPhase {
    private enum Phase {
        INITIALIZERS,
        LISTENERS,
        FILTERS_AND_SERVLETS,
        CLOSED
    }

    private final String app;
    private volatile Phase phase = Phase.INITIALIZERS;
    private volatile boolean changed = true;

    RegistrationPhase(String app) {
        this.app = app;
    }

    /** Comes before each change. */
    public void change() {
        if (phase == Phase.CLOSED) {
            throw alreadyInitialized("The context of " + app);
        }
        changed = true;
    }

    /** For what must be known before the first filter starts. */
    public void changeBeforeFilters() {
        change();
        if (phase == Phase.FILTERS_AND_SERVLETS) {
            throw alreadyInitialized("The context of " + app);
        }
    }

    static IllegalStateException alreadyInitialized(String what) {
        return new IllegalStateException(what + " has been initialized, and can no longer be configured");
    }

    boolean isInInitializer() {
        return phase == Phase.INITIALIZERS;
    }

    boolean isClosed() {
        return phase == Phase.CLOSED;
    }

    void endInitializers() {
        phase = Phase.LISTENERS;
    }

    /** Whether anything has changed since the last call. The first call ends the listeners' turn. */
    boolean takeChanges() {
        boolean any = changed;
        changed = false;
        phase = Phase.FILTERS_AND_SERVLETS;
        return any;
    }

    void close() {
        phase = Phase.CLOSED;
    }
}
