package dev.wabi.deployer.lifecycle;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.loading.Inspector;
import dev.wabi.deployer.loading.JdbcDrivers;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The steps of a deploy and an undeploy, in the order of 128.3.2 and 128.3.8. A {@link Slot} says when they are due. */
final class Steps {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final Inspector inspector;
    private final Unpacker unpacker;
    private final Residue residue;
    private final WebEvents events;
    private final Timeouts timeouts;

    Steps(Inspector inspector, Unpacker unpacker, Residue residue, WebEvents events, Timeouts timeouts) {
        this.inspector = inspector;
        this.unpacker = unpacker;
        this.residue = residue;
        this.events = events;
        this.timeouts = timeouts;
    }

    Timeouts timeouts() {
        return timeouts;
    }

    boolean hasServed(Claim claim) {
        return unpacker.lastRun(claim.bundle()).isPresent();
    }

    /**
     * Starts an app, which gets no request yet.
     *
     * @param inspected null if the bundle is yet to be inspected
     */
    LiveApp start(Container container, Launch launch, @Nullable Blueprint inspected) throws Failure {
        Claim claim = launch.claim();
        claim.enter(Claim.Phase.STARTING, null, List.of());
        events.post(container, claim, AppEvent.Phase.DEPLOYING);
        Residue.Remains remains = residue.remainsOf(container);
        try {
            return launch.run(() -> run(container, claim, inspected, remains), timeouts);
        } catch (Failure failure) {
            remains.watch();
            throw failure;
        }
    }

    private LiveApp run(Container container, Claim claim, @Nullable Blueprint inspected, Residue.Remains remains)
            throws Failure {
        String path = claim.contextPath();
        Blueprint blueprint =
                inspected != null ? inspected : inspector.inspect(claim.bundle(), path, container.settings(path));
        blueprint.warnings().forEach(warning -> LOG.warn("{}: {}", ContextPaths.display(path), warning));
        BundleContext bundleContext = claim.bundle().getBundleContext();
        if (bundleContext == null) {
            throw Failure.postponed();
        }
        AppDefinition definition;
        try {
            definition = blueprint.define(bundleContext, container.libraries());
        } catch (IOException e) {
            throw Failure.of("The app's files cannot be read", e);
        }
        remains.include(blueprint, definition.classLoader());
        try {
            JdbcDrivers.register(definition.classLoader());
            return new LiveApp(claim, blueprint, container.engine().start(definition), timeouts, remains);
        } catch (AppStartException | RuntimeException | Error e) {
            remains.release();
            throw new Failure(e instanceof AppStartException ? String.valueOf(e.getMessage()) : e.toString(), e);
        }
    }

    void serve(Container container, Claim claim, LiveApp app) {
        Map<String, String> failedServlets = app.running().failedServlets();
        claim.setApp(app);
        // The switch activates the sessions that were kept, which calls the app.
        app.callBounded("take over its sessions", () -> container.router().serve(app.running()));
        claim.enter(
                Claim.Phase.SERVING, describe(failedServlets), app.blueprint().warnings());
        try {
            app.blueprint().markServed(failedServlets.keySet());
        } catch (IOException e) {
            LOG.warn("Cannot write in the folder of {}: {}", claim.describe(), e.toString());
        }
        app.publish();
        events.post(container, claim, AppEvent.Phase.DEPLOYED);
        LOG.info("Deployed {}", claim.describe());
    }

    void fail(Container container, Claim claim, Failure failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        switch (failure.kind()) {
            case POSTPONED -> claim.enter(Claim.Phase.PENDING);
            case LACKING -> claim.enter(Claim.Phase.LACKING, failure.reason(), List.of());
            case BROKEN -> claim.enter(Claim.Phase.FAILED, failure.reason(), List.of());
        }
        if (failure.kind() != Failure.Kind.POSTPONED) {
            LOG.error("Cannot deploy " + claim.describe() + ": " + failure.reason(), failure.stackWorthLogging());
            unpacker.deleteUnlessServed(claim.bundle());
        }
        events.post(container, claim, AppEvent.Phase.FAILED, failure.reason(), Map.of("exception", cause));
    }

    /** @return the reason */
    String collide(Container container, Claim claim, Claim holder) {
        String reason = "The path " + ContextPaths.display(claim.contextPath()) + " is taken by "
                + Bundles.describe(holder.bundle());
        events.post(container, claim, AppEvent.Phase.DEPLOYING);
        claim.enter(Claim.Phase.COLLIDED, reason, List.of());
        LOG.error("Cannot deploy {}: {}", claim.describe(), reason);
        events.postCollision(container, claim, reason);
        return reason;
    }

    /** @param reroute tells the router what is to become of the path */
    void undeploy(Container container, Claim claim, SessionFate fate, Runnable reroute) {
        LiveApp app = claim.app();
        if (app == null) {
            return;
        }
        claim.enter(Claim.Phase.STOPPING);
        events.post(container, claim, AppEvent.Phase.UNDEPLOYING);
        try {
            app.unpublish();
            reroute.run();
            app.drain();
        } finally {
            app.stop(fate);
            claim.setApp(null);
            claim.enter(Claim.Phase.ENDED);
            events.post(container, claim, AppEvent.Phase.UNDEPLOYED);
            LOG.info("Undeployed {}", claim.describe());
            app.stopped().complete(true);
        }
    }

    static @Nullable String describe(Map<String, String> failedServlets) {
        return failedServlets.isEmpty()
                ? null
                : new TreeMap<>(failedServlets)
                        .entrySet().stream()
                                .map(servlet ->
                                        "The servlet " + servlet.getKey() + " failed to load: " + servlet.getValue())
                                .collect(Collectors.joining("; "));
    }
}
