package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.support.Bundles;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** A web bundle's wish for its context path, from the moment that it is ready until it stops. */
public final class Claim {
    /** Where a claim stands. */
    public enum Phase {
        /** Waits for the container, or for its turn. */
        PENDING,
        STARTING,
        SERVING,
        /** Finishes its requests and stops. */
        STOPPING,
        /** Another bundle has the path. */
        COLLIDED,
        FAILED,
        /** Failed for want of a bundle that may yet be installed. */
        LACKING,
        /** Stopped, with its path held, while a shared library is replaced. */
        PAUSED,
        ENDED
    }

    /** @param problem why it failed, or why some servlets of a serving app did */
    public record Status(Phase phase, @Nullable String problem, List<String> warnings) {}

    private final Bundle bundle;
    private final String contextPath;
    private final CompletableFuture<Status> outcome = new CompletableFuture<>();
    private volatile Status status = new Status(Phase.PENDING, null, List.of());
    private volatile @Nullable SessionFate withdrawal;
    private volatile @Nullable LiveApp app;
    private volatile boolean aside;

    /** @param aside whether the bundle is a new version that a swap brings in, and so no contender for the path */
    Claim(Bundle bundle, String contextPath, boolean aside) {
        this.bundle = bundle;
        this.contextPath = contextPath;
        this.aside = aside;
    }

    public Bundle bundle() {
        return bundle;
    }

    public String contextPath() {
        return contextPath;
    }

    public Status status() {
        return status;
    }

    /** Completes when the first try has served, failed or been given up. */
    public CompletableFuture<Status> outcome() {
        return outcome;
    }

    /** Completes when the app that runs now has stopped; at once if none runs. */
    public CompletableFuture<?> stopped() {
        LiveApp live = app;
        return live == null ? CompletableFuture.completedFuture(true) : live.stopped();
    }

    /** True for the version that a swap starts, and for the one that it has replaced. */
    public boolean isAside() {
        return aside;
    }

    public boolean isWithdrawn() {
        return withdrawal != null;
    }

    /** Stopped for an update, a refresh or a shutdown, after which the bundle is expected back. */
    public boolean isAway() {
        return withdrawal == SessionFate.KEEP;
    }

    public @Nullable AppDetails details() {
        LiveApp live = app;
        return live == null ? null : live.running().details();
    }

    public boolean stopsFirst() {
        LiveApp live = app;
        return live != null && live.blueprint().stopsFirst();
    }

    @Nullable
    LiveApp app() {
        return app;
    }

    void setApp(@Nullable LiveApp app) {
        this.app = app;
    }

    void setAside(boolean aside) {
        this.aside = aside;
    }

    void withdraw(SessionFate fate) {
        withdrawal = fate;
    }

    boolean is(Phase phase) {
        return status.phase() == phase;
    }

    void enter(Phase phase) {
        enter(phase, null, status.warnings());
    }

    void enter(Phase phase, @Nullable String problem, List<String> warnings) {
        status = new Status(phase, problem, warnings);
    }

    void announceOutcome() {
        outcome.complete(status);
    }

    String describe() {
        return ContextPaths.display(contextPath) + " from " + Bundles.describe(bundle);
    }
}
