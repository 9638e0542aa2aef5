package dev.wabi.deployer.lifecycle;

/** What the router is told about a path that no app serves. */
final class Route {
    private final String path;
    private boolean wasServed;
    private boolean mayHaveSessions = true;
    private volatile boolean known;

    Route(String path) {
        this.path = path;
    }

    void served() {
        wasServed = true;
        mayHaveSessions = true;
        known = true;
    }

    /** Whether the router has been given the path. */
    boolean isKnown() {
        return known;
    }

    /** Takes the path from an app that is about to stop. */
    void vacate(Container container, boolean awaited) {
        known = awaited;
        if (awaited) {
            container.router().hold(path);
        } else {
            container.router().remove(path);
        }
    }

    /**
     * Requests wait for an app that is on its way. One that has served and now fails answers 503; one that never has
     * leaves no trace (128.3.3).
     */
    void idle(Container container, boolean awaited, Claims claims) {
        boolean claimed = !claims.isEmpty();
        if (!awaited && claimed && (wasServed || claims.anyHasServed())) {
            known = true;
            container.router().refuse(path);
            return;
        }
        vacate(container, awaited);
        if (!awaited && !claimed && mayHaveSessions) {
            wasServed = false;
            mayHaveSessions = false;
            container.sessions().discard(path);
        }
    }
}
