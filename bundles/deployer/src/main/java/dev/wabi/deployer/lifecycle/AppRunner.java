package dev.wabi.deployer.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.loading.AppPreparer;
import dev.wabi.deployer.loading.JdbcDrivers;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.probation.ProbationSettings;
import dev.wabi.deployer.probation.ReadinessProbe;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts, switches to and stops apps, in the order of 128.3.2 and 128.3.8. A {@link PathController} says when. */
public final class AppRunner {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final AppPreparer preparer;
    private final Unpacker unpacker;
    private final StartAttempts attempts;
    private final StoppedLoaders stoppedLoaders;
    private final WebEvents events;
    private final Timeouts timeouts;
    private final ProbationSettings usualProbation;

    public AppRunner(
            AppPreparer preparer,
            Unpacker unpacker,
            StartAttempts attempts,
            StoppedLoaders stoppedLoaders,
            WebEvents events,
            Timeouts timeouts,
            ProbationSettings usualProbation) {
        this.usualProbation = usualProbation;
        this.preparer = preparer;
        this.unpacker = unpacker;
        this.attempts = attempts;
        this.stoppedLoaders = stoppedLoaders;
        this.events = events;
        this.timeouts = timeouts;
    }

    static Failure cancellationOf(Deployment deployment) {
        return deployment.withdrawal() == SessionFate.END ? Failure.stoppedWhileStarting() : Failure.postponed();
    }

    /** Starts an app, which gets no request yet. */
    @SuppressWarnings("FutureReturnValueIgnored") // Completing a future cannot fail.
    void start(ContainerServices container, Deployment deployment, CompletableFuture<Failure> cancelled)
            throws Failure {
        deployment.setFailure(null);
        events.post(container, deployment.bundle(), deployment.contextPath(), AppEvent.Phase.DEPLOYING);
        Replacement replacement = deployment.replacement();
        if (replacement != null) {
            replacement.cancelled().thenRun(() -> cancelled.complete(Failure.stoppedWhileStarting()));
        }
        StartedApp app = attempts.guard(
                deployment.bundle(),
                cancelled,
                attempt -> new BoundedStart(
                                deployment.contextPath(), cancelled, late -> release(container, late, SessionFate.KEEP))
                        .run(
                                () -> approve(container, deployment, create(container, deployment, attempt)),
                                timeouts.start()));
        deployment.setApp(app);
        stoppedLoaders.started(deployment.bundle());
    }

    /** A version that has served before is not probed again: a database that is down must not keep it from starting. */
    private StartedApp approve(ContainerServices container, Deployment deployment, StartedApp app) throws Failure {
        Replacement replacement = deployment.replacement();
        try {
            if (replacement != null) {
                replacement.approve(app.running());
            }
            if (!deployment.servedBefore()) {
                ReadinessProbe.pass(app.running(), app.probation());
            }
        } catch (Failure | RuntimeException refusal) {
            Thread.interrupted();
            release(container, app, SessionFate.KEEP);
            throw refusal;
        }
        app.running().observe(app.answers());
        return app;
    }

    private StartedApp create(ContainerServices container, Deployment deployment, StartAttempts.Attempt attempt)
            throws Failure {
        String path = deployment.contextPath();
        Replacement replacement = deployment.replacement();
        PreparedApp prepared = replacement != null
                ? replacement.prepared()
                : preparer.prepare(deployment.bundle(), path, container.settings(path));
        prepared.warnings().forEach(warning -> LOG.warn("{}: {}", ContextPaths.display(path), warning));
        ProbationSettings probation = usualProbation.forApp(prepared.settings());
        BundleContext bundleContext = deployment.bundle().getBundleContext();
        if (bundleContext == null) {
            throw Failure.postponed();
        }
        AppDefinition definition;
        try {
            definition = prepared.define(bundleContext, container.libraries());
        } catch (IOException e) {
            throw Failure.of("The app's files cannot be read", e);
        }
        ClassLoader loader = definition.classLoader();
        attempt.runsCodeOf(loader);
        stoppedLoaders.created(prepared, loader);
        try {
            JdbcDrivers.register(loader);
            return new StartedApp(prepared, container.engine().start(definition), probation);
        } catch (AppStartException | RuntimeException | Error e) {
            stoppedLoaders.release(loader);
            container.renewWorkers().run();
            throw new Failure(e instanceof AppStartException ? String.valueOf(e.getMessage()) : e.toString(), e);
        }
    }

    void switchTo(ContainerServices container, Deployment deployment) throws Failure {
        StartedApp app = requireNonNull(deployment.app());
        Replacement replacement = deployment.replacement();
        if (replacement != null) {
            replacement.commit().run(app);
            deployment.markSwitchedTo();
        }
        // Taking over the sessions calls the app, whose ThreadLocals must not stay on a pooled thread.
        Failure.await(Threads.start(threadName(app), () -> container.router().serve(app.running())));
        unpacker.markServed(
                app.prepared().unpacked(), app.running().failedServlets().keySet());
        Threads.runWithin(timeouts.stop(), app::publish);
        events.postDeployed(
                container,
                deployment.bundle(),
                deployment.contextPath(),
                app.running().details().faults());
        LOG.info("Deployed {}", deployment);
    }

    /** Ends a try that came to nothing, at whichever step. */
    void fail(ContainerServices container, Deployment deployment, Failure failure) {
        StartedApp app = deployment.app();
        if (app != null) {
            deployment.setApp(null);
            release(container, app, SessionFate.KEEP);
        }
        stoppedLoaders.watch(deployment.bundle());
        deployment.setFailure(failure.asPosted());
        if (failure.kind() != Failure.Kind.POSTPONED) {
            LOG.error("Cannot deploy " + deployment + ": " + failure.reason(), failure.stackWorthLogging());
            unpacker.deleteUnlessServed(deployment.bundle());
        }
        events.postFailure(container, deployment.bundle(), deployment.contextPath(), failure);
    }

    void reportCollision(ContainerServices container, Deployment deployment, Deployment holder) {
        Failure failure = new Failure("The path " + ContextPaths.display(deployment.contextPath()) + " is taken by "
                + Bundles.describe(holder.bundle()));
        deployment.setFailure(failure.asPosted());
        LOG.error("Cannot deploy {}: {}", deployment, failure.reason());
        events.postCollision(container, deployment.bundle(), deployment.contextPath(), failure);
    }

    /** @param reroute takes the path from the app */
    void stop(ContainerServices container, Deployment deployment, SessionFate fate, Runnable reroute) {
        StartedApp app = requireNonNull(deployment.app());
        try {
            events.post(container, deployment.bundle(), deployment.contextPath(), AppEvent.Phase.UNDEPLOYING);
            Threads.runWithin(timeouts.stop(), app::unpublish);
            reroute.run();
            if (!app.running().drain(timeouts.drain())) {
                LOG.warn(
                        "{} stops with requests still running after {} s (deploy.drainSeconds)",
                        deployment,
                        timeouts.drain().toSeconds());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            release(container, app, fate);
            deployment.setApp(null);
            stoppedLoaders.watch(deployment.bundle());
            events.post(container, deployment.bundle(), deployment.contextPath(), AppEvent.Phase.UNDEPLOYED);
            LOG.info("Undeployed {}", deployment);
        }
    }

    /** Only the app's own clean-up is on the clock, and not the saving of its sessions. */
    private void release(ContainerServices container, StartedApp app, SessionFate fate) {
        RunningApp running = app.running();
        CompletableFuture<?> stopped = Threads.start(threadName(app), () -> {
            // Code that was left behind may still need its classes.
            if (running.stop(fate, timeouts.stop())) {
                ClassLoader loader = running.definition().classLoader();
                Threads.await(Threads.start(threadName(app), () -> stoppedLoaders.release(loader)), timeouts.stop());
            }
        });
        Failure failure = Failure.from(() -> Failure.await(stopped));
        if (failure != null) {
            LOG.error("Cannot stop " + ContextPaths.display(app.prepared().contextPath()), failure.getCause());
        }
        container.renewWorkers().run();
    }

    private static String threadName(StartedApp app) {
        return "wabi-app " + ContextPaths.display(app.prepared().contextPath());
    }
}
