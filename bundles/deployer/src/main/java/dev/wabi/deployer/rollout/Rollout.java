package dev.wabi.deployer.rollout;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.PathController;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.Replacement;
import dev.wabi.deployer.lifecycle.StartAttempts;
import dev.wabi.deployer.lifecycle.StartedApp;
import dev.wabi.deployer.lifecycle.WebEvents;
import dev.wabi.deployer.loading.AppPreparer;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.probation.AnswerHistory;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One deploy, from a request to the end of the old version. A first deploy, a swap, stop-first, a rollback and a
 * restore all take the way of {@link #bringIn}.
 */
public final class Rollout {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    /** How long a swap's caller waits for the old version to go. A slow request does not keep the caller longer. */
    private static final Duration RETIREMENT = Duration.ofSeconds(2);

    private final PathControllers paths;
    private final Extender extender;
    private final VersionInstaller versions;
    private final BundleInstaller bundles;
    private final StopFirst stopFirst;
    private final AppPreparer preparer;
    private final Unpacker unpacker;
    private final StartAttempts attempts;
    private final WebEvents events;

    /** A request for whose bundle the path is being kept. */
    public interface Planned {
        /** Call it once. It ends when the new version serves, or whatever is to serve in its place. */
        CompletableFuture<?> run();
    }

    public Rollout(
            PathControllers paths,
            Extender extender,
            VersionInstaller versions,
            BundleInstaller bundles,
            StopFirst stopFirst,
            AppPreparer preparer,
            Unpacker unpacker,
            StartAttempts attempts,
            WebEvents events) {
        this.paths = paths;
        this.extender = extender;
        this.versions = versions;
        this.bundles = bundles;
        this.stopFirst = stopFirst;
        this.preparer = preparer;
        this.unpacker = unpacker;
        this.attempts = attempts;
        this.events = events;
    }

    /** From now on, requests for a path that nothing serves wait for this deploy. */
    public Planned plan(InstalledApp app, DeployRequest request) {
        PathController path = paths.at(request.contextPath());
        PathController.Lease expectation = path.expect();
        app.requests.add(request);
        return () -> {
            CompletableFuture<Boolean> outcome = app.queue.submit(() -> {
                try {
                    attempt(app, request);
                    return true;
                } finally {
                    app.requests.remove(request);
                    expectation.close();
                }
            });
            return outcome.exceptionally(failure -> false)
                    .thenCompose(ended -> path.when(PathState::isSettled))
                    .thenCompose(settled -> outcome);
        };
    }

    /** The rollbacks that the last run of Wabi had decided on, and did not finish. */
    public List<Planned> planUnfinishedRollbacks(Collection<InstalledApp> apps) {
        return apps.stream()
                .flatMap(app -> ProbationWatch.unfinishedRollback(app.record()).map(back -> plan(app, back)).stream())
                .toList();
    }

    /** Leaves the app as it was if the new version fails, and records why. */
    void attempt(InstalledApp app, DeployRequest request) throws Failure {
        if (request.kind() == DeployRequest.Kind.ROLLBACK
                && app.earlierVersions().findAny().isEmpty()) {
            throw new Failure(ContextPaths.display(request.contextPath()) + " has no earlier version to return to");
        }
        paths.rereadSettings();
        app.retry = null;
        int number = app.store.nextNumber();
        Bundle old = oldBundle(app, request);
        VersionInstaller.Candidate next = null;
        try {
            next = versions.install(app, request, number, old);
            versions.requireUnchanged(request);
            bringIn(app, request, next, old);
        } catch (Failure failure) {
            if (next != null) {
                bundles.uninstall(next.bundle());
            }
            throw reject(app, request, number, next, failure);
        } finally {
            app.store.tidy();
        }
    }

    private void bringIn(InstalledApp app, DeployRequest request, VersionInstaller.Candidate next, @Nullable Bundle old)
            throws Failure {
        Bundle own = app.bundle();
        Set<String> failedInOld = old == null ? null : unpacker.lastRun(old).orElse(null);
        if (old == null || failedInOld == null) {
            // With no version to fall back on, the new one stays whether or not it starts.
            StoredVersion previous = app.earlierVersions()
                    .filter(earlier -> !earlier.isSameContentAs(next.version()))
                    .findFirst()
                    .orElse(null);
            commit(app, request, next, previous, null);
            bundles.uninstall(old);
            bundles.uninstall(own);
            bundles.tryStart(next.bundle());
            return;
        }

        StoredVersion outgoing = versions.keepForRollback(app, old).withFailedServlets(failedInOld);
        // Returning to an earlier version is never undone, so there is no loop between two.
        AnswerHistory comparison = Optional.ofNullable(extender.deployment(old))
                .filter(present -> request.file() != null)
                .map(Deployment::app)
                .map(StartedApp::answers)
                .orElse(null);
        app.inTransit.put(next.version(), Snapshots.STARTING);
        try {
            replace(old, next, request, failedInOld, started -> {
                commit(app, request, next, outgoing, old.equals(own) ? null : AppRecord.identify(old));
                extender.markReplaced(old);
                new ProbationWatch(paths).begin(app, started, comparison, back -> attempt(app, back));
                app.inTransit.put(outgoing, Snapshots.DRAINING);
            });
        } finally {
            app.inTransit.remove(next.version());
        }

        CompletableFuture<Boolean> gone = new CompletableFuture<>();
        Deployment retiring = extender.deployment(old);
        // An old version at another path has not been replaced there, and stops when it is uninstalled.
        Threads.after(paths.at(next.contextPath()).when(now -> retiring == null || !now.isRunning(retiring)), () -> {
            bundles.uninstall(old);
            bundles.uninstall(own);
            app.inTransit.remove(outgoing);
            gone.complete(true);
        });
        Threads.await(gone, RETIREMENT);
    }

    /** Starts the new version, beside the old one or after its stop, and returns when it has the requests. */
    private void replace(
            Bundle old,
            VersionInstaller.Candidate next,
            DeployRequest request,
            Set<String> failedInOld,
            Replacement.Commit commit)
            throws Failure {
        String path = next.contextPath();
        ContainerServices container = Optional.ofNullable(paths.container()).orElseThrow(Failure::postponed);
        bundles.resolve(next.bundle(), old);
        PreparedApp prepared = preparer.prepare(next.bundle(), path, container.settings(path));

        Deployment present = extender.deployment(old);
        // A servlet that fails in the old version too is no reason to stay with that.
        boolean oldIsDown = present != null && present.app() == null && present.failure() != null;
        Predicate<String> tolerated = servlet -> oldIsDown
                || failedInOld.contains(servlet)
                || next.version().failedServlets().contains(servlet);
        boolean stopsFirst = Bundles.isReady(old) && stopFirst.isNeeded(present, prepared);

        Deployment deployment = extender.prepare(
                next.bundle(),
                path,
                request.file() == null,
                new Replacement(old, prepared, tolerated, request.cancelled(), commit));
        if (request.file() != null && request.fingerprint() != null) {
            attempts.identify(next.bundle(), DeployRequest.contentKey(request.file(), request.fingerprint()));
        }
        try {
            if (stopsFirst) {
                stopFirst.stop(old, path);
            }
            bundles.start(next.bundle());
            Threads.await(paths.at(path).when(now -> !now.isReplacing(deployment)));
            if (deployment.replacement() != null) {
                throw Objects.requireNonNullElseGet(deployment.failure(), Failure::postponed);
            }
        } catch (Failure failure) {
            if (stopsFirst) {
                bundles.uninstall(next.bundle());
                bundles.startAgain(old);
            }
            throw failure;
        } finally {
            attempts.identify(next.bundle(), null);
        }
    }

    private void commit(
            InstalledApp app,
            DeployRequest request,
            VersionInstaller.Candidate next,
            @Nullable StoredVersion previous,
            @Nullable String replacedBundle)
            throws Failure {
        AppRecord before = app.record();
        AppRecord after = versions.following(before, request)
                .serving(next.contextPath(), next.version(), previous, replacedBundle)
                .noting(request.notice());
        boolean sameVersion = request.kind() == DeployRequest.Kind.RESTORE;
        app.store.save(sameVersion ? after.rejecting(before.rejected()).noting(before.notice()) : after);
        if (request.notice() == null) {
            app.trial = null;
        }
    }

    /** @return what the caller is told */
    private Failure reject(
            InstalledApp app,
            DeployRequest request,
            int number,
            VersionInstaller.@Nullable Candidate next,
            Failure failure) {
        if (next == null && request.file() == null) {
            return failure;
        }
        Failure changed = Failure.from(() -> versions.requireUnchanged(request));
        ContainerServices container = paths.container();
        boolean cutShort = failure.kind() != Failure.Kind.SET_ASIDE && !paths.isRunning();
        if (changed != null || cutShort || failure.kind() == Failure.Kind.POSTPONED) {
            return changed != null ? changed : Failure.postponed();
        }
        if (container != null && !failure.isPosted()) {
            events.postRejection(container, next == null ? null : next.bundle(), request.contextPath(), failure);
        }
        AppRecord record = versions.following(app.record(), request);
        LOG.error(
                record.current() == null ? "Cannot deploy {}: {}" : "The new version of {} is not used: {}",
                ContextPaths.display(request.contextPath()),
                failure.reason());

        // A command that has reported its failure must not take effect later, nor leave an app where there was none.
        boolean lacking = request.fingerprint() != null && failure.kind().mayPass();
        app.retry = lacking ? new InstalledApp.Retry(request, failure.kind()) : null;
        if (!record.isEmpty()) {
            StoredVersion version =
                    next != null ? next.version() : StoredVersion.notInstalled(number, versions.sourceOf(request));
            app.store.saveOrRemember(record.rejecting(new AppRecord.Rejected(version, failure.reason(), lacking)));
        }
        return failure;
    }

    /** The app's own bundle, or one that was installed by hand and is to give up the path. */
    private @Nullable Bundle oldBundle(InstalledApp app, DeployRequest request) {
        Deployment holder = paths.at(request.contextPath()).holder();
        return request.kind() == DeployRequest.Kind.COMMAND
                        && holder != null
                        && AppStore.idIn(holder.bundle().getLocation()) == null
                ? holder.bundle()
                : app.bundle();
    }
}
