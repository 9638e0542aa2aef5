package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.state.Contender;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** A web bundle at its context path, from the moment that it is ready until it stops. */
public final class Deployment implements Contender {
    private final Bundle bundle;
    private final String contextPath;
    private final boolean servedBefore;
    private final long predecessor;
    private final AtomicBoolean offered = new AtomicBoolean();

    private volatile @Nullable Replacement replacement;
    private volatile @Nullable SessionFate withdrawal;
    private volatile @Nullable StartedApp app;
    private volatile @Nullable Failure failure;

    /** @param replacement null unless a swap brings the bundle in */
    Deployment(Bundle bundle, String contextPath, boolean servedBefore, @Nullable Replacement replacement) {
        this.bundle = bundle;
        this.contextPath = contextPath;
        this.servedBefore = servedBefore;
        this.replacement = replacement;
        this.predecessor =
                replacement == null ? NO_PREDECESSOR : replacement.predecessor().getBundleId();
    }

    @Override
    public long bundleId() {
        return bundle.getBundleId();
    }

    @Override
    public boolean servedBefore() {
        return servedBefore;
    }

    @Override
    public long predecessor() {
        return predecessor;
    }

    public Bundle bundle() {
        return bundle;
    }

    public String contextPath() {
        return contextPath;
    }

    /** The terms of its swap; null once it has been switched to. */
    public @Nullable Replacement replacement() {
        return replacement;
    }

    /** Null unless its bundle has stopped. With KEEP, the bundle is expected back. */
    public @Nullable SessionFate withdrawal() {
        return withdrawal;
    }

    /** Null unless it has started and not yet stopped. */
    public @Nullable StartedApp app() {
        return app;
    }

    /** Why its last try came to nothing, or null. */
    public @Nullable Failure failure() {
        return failure;
    }

    /** Whether its app runs with a library that its Extension-List has found. */
    public boolean usesLibrary(Bundle library) {
        StartedApp started = app;
        return started != null && replacement == null && started.prepared().usesLibrary(library);
    }

    /** Returns whether this call was the first. */
    boolean markOffered() {
        return !offered.getAndSet(true);
    }

    void markSwitchedTo() {
        replacement = null;
    }

    void markWithdrawn(SessionFate fate) {
        withdrawal = fate;
    }

    void setApp(@Nullable StartedApp app) {
        this.app = app;
    }

    void setFailure(@Nullable Failure failure) {
        this.failure = failure;
    }

    @Override
    public String toString() {
        return ContextPaths.display(contextPath) + " from " + Bundles.describe(bundle);
    }
}
