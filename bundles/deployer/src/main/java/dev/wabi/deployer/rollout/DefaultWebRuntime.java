package dev.wabi.deployer.rollout;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.Leak;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.api.session.IdleSessions;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.Upload;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.StartedApp;
import dev.wabi.deployer.lifecycle.StoppedLoaders;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.store.KeptContents;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** The service behind the {@code web:} commands. */
public final class DefaultWebRuntime implements WebRuntime {
    private final BundleContext context;
    private final InstalledApps apps;
    private final PathControllers paths;
    private final Rollout rollout;
    private final Removal removal;
    private final Snapshots snapshots;
    private final BundleInstaller bundles;
    private final KeptContents contents;
    private final Converter converter;
    private final StoppedLoaders stoppedLoaders;
    private final Duration longestDeploy;

    public DefaultWebRuntime(
            BundleContext context,
            InstalledApps apps,
            PathControllers paths,
            Rollout rollout,
            Removal removal,
            Snapshots snapshots,
            BundleInstaller bundles,
            KeptContents contents,
            Converter converter,
            StoppedLoaders stoppedLoaders,
            Timeouts timeouts) {
        this.context = context;
        this.apps = apps;
        this.paths = paths;
        this.rollout = rollout;
        this.removal = removal;
        this.snapshots = snapshots;
        this.bundles = bundles;
        this.contents = contents;
        this.converter = converter;
        this.stoppedLoaders = stoppedLoaders;
        this.longestDeploy = timeouts.start().multipliedBy(2).plus(timeouts.wholeStop());
    }

    @Override
    public List<AppSnapshot> apps() {
        return snapshots.all();
    }

    @Override
    public Optional<AppSnapshot> app(String contextPath) {
        return snapshots.at(ContextPaths.parse(contextPath));
    }

    @Override
    public AppSnapshot deploy(InputStream archive, String fileName, String contextPath)
            throws DeployException, IOException {
        String path = ContextPaths.parse(contextPath);
        if (!WebPaths.isValid(path)) {
            throw new DeployException(WebPaths.complaint(path));
        }
        try (Upload upload = converter.receive(archive, fileName)) {
            return deploy(upload.file(), path);
        }
    }

    @Override
    public AppSnapshot deploy(Path file, @Nullable String contextPath) throws DeployException {
        Path source = file.toAbsolutePath().normalize();
        return operate(() -> {
            if (!Files.exists(source)) {
                throw new Failure("There is no file " + source);
            }
            String path = contextPath != null ? ContextPaths.parse(contextPath) : pathOf(source);
            if (!WebPaths.isValid(path)) {
                throw new Failure(WebPaths.complaint(path));
            }
            Deployment holder = paths.at(path).holder();
            InstalledApp app = apps.forCommand(path, holder == null ? null : holder.bundle());
            String fingerprint = apps.tryToFollow(app, source) ? Fingerprints.of(source, converter.limits()) : null;
            return rollOut(app, DeployRequest.ofFile(DeployRequest.Kind.COMMAND, path, source, fingerprint));
        });
    }

    @Override
    public AppSnapshot awaitProbation(String contextPath) throws DeployException {
        return operate(() -> {
            InstalledApp app = installedApp(find(contextPath));
            ProbationWatch.Trial trial = app == null ? null : app.trial;
            Optional<String> failed = trial == null ? Optional.empty() : Failure.await(trial.outcome());
            if (failed.isPresent()) {
                throw new Failure(failed.get());
            }
            return find(contextPath);
        });
    }

    @Override
    public void undeploy(String contextPath) throws DeployException {
        operate(() -> {
            AppSnapshot listed = find(contextPath);
            Bundle bundle = context.getBundle(listed.bundleId());
            InstalledApp app = installedApp(listed);
            if (app != null) {
                Failure.await(removal.undeploy(app));
            } else {
                bundles.uninstall(bundle);
            }
            if (bundle != null && bundle.getState() != Bundle.UNINSTALLED) {
                throw new Failure(Bundles.describe(bundle) + " does not stop; the log has the reason");
            }
            return true;
        });
    }

    @Override
    public AppSnapshot rollback(String contextPath) throws DeployException {
        return operate(() -> {
            InstalledApp app = installedApp(find(contextPath));
            if (app == null) {
                return undoUpdate(find(contextPath));
            }
            return rollOut(
                    app,
                    DeployRequest.ofStored(
                            DeployRequest.Kind.ROLLBACK, app.record().contextPath()));
        });
    }

    @Override
    public AppSnapshot start(String contextPath) throws DeployException {
        return operate(() -> {
            AppSnapshot listed = find(contextPath);
            return listed.state() == AppState.DEPLOYED ? listed : restart(listed);
        });
    }

    @Override
    public AppSnapshot stop(String contextPath) throws DeployException {
        return operate(() -> changeBundle(find(contextPath), bundles::stop));
    }

    @Override
    public AppSnapshot reload(String contextPath) throws DeployException {
        AppSnapshot listed = operate(() -> find(contextPath));
        if (listed.state() == AppState.STOPPED) {
            throw new DeployException(ContextPaths.display(listed.contextPath()) + " is stopped; start it instead");
        }
        Bundle bundle = context.getBundle(listed.bundleId());
        String folder = bundle == null ? null : Bundles.header(bundle, Manifests.FOLDER);
        return folder != null ? deploy(converter.fileOf(folder), listed.contextPath()) : operate(() -> restart(listed));
    }

    @Override
    public IdleSessions idleSessions(String contextPath) throws DeployException {
        return withSessions(contextPath, RunningApp::idleSessions);
    }

    @Override
    public int expireSessions(String contextPath, Duration idle) throws DeployException {
        return withSessions(contextPath, app -> app.expireSessions(idle));
    }

    @Override
    public List<Leak> leaks() {
        return stoppedLoaders.leaks();
    }

    private <T> T operate(Failure.Job<T> operation) throws DeployException {
        try {
            if (!paths.awaitContainer(Duration.ofSeconds(10))) {
                throw Failure.postponed();
            }
            return operation.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeployException("The wait for the container was interrupted");
        } catch (Failure failure) {
            // Without the cause: a console keeps its last exception, and the app's classes with it.
            throw new DeployException(failure.reason());
        }
    }

    private <T> T withSessions(String contextPath, Function<RunningApp, T> work) throws DeployException {
        return operate(() -> {
            String path = find(contextPath).contextPath();
            StartedApp app = Optional.ofNullable(paths.at(path).holder())
                    .map(Deployment::app)
                    .orElseThrow(() -> new Failure(ContextPaths.display(path) + " is not running"));
            try {
                return work.apply(app.running());
            } catch (SessionUnavailableException e) {
                throw new Failure(String.valueOf(e.getMessage()));
            }
        });
    }

    private AppSnapshot restart(AppSnapshot listed) throws Failure {
        return requireRunning(changeBundle(listed, bundle -> {
            bundles.stopForNow(bundle);
            // The classes of a true web bundle outlast its stop.
            bundles.refresh(bundle);
            bundles.start(bundle);
        }));
    }

    /** In the app's queue, so that it does not overlap a deploy. Returns the app as it is afterwards. */
    private AppSnapshot changeBundle(AppSnapshot listed, BundleChange change) throws Failure {
        InstalledApp app = installedApp(listed);
        Failure.Job<Boolean> job = () -> {
            Bundle bundle = app == null ? context.getBundle(listed.bundleId()) : app.bundle();
            if (bundle == null) {
                throw new Failure(Objects.requireNonNullElse(listed.problem(), "It has been undeployed"));
            }
            paths.rereadSettings();
            change.apply(bundle);
            return Threads.await(paths.at(listed.contextPath()).when(PathState::isSettled), longestDeploy);
        };
        if (!(app == null ? job.run() : Failure.await(app.queue.submit(job)))) {
            throw new Failure("The start is still under way; web:list shows its outcome");
        }
        return find(listed.contextPath());
    }

    /** A bundle that was installed by hand keeps its id and location, so this is an update too. */
    private AppSnapshot undoUpdate(AppSnapshot listed) throws Failure {
        String refusal = ContextPaths.display(listed.contextPath()) + " has no earlier version to return to";
        return requireRunning(changeBundle(
                listed,
                bundle -> bundles.restore(bundle, contents.earlier(bundle).orElseThrow(() -> new Failure(refusal)))));
    }

    private AppSnapshot rollOut(InstalledApp app, DeployRequest request) throws Failure {
        CompletableFuture<?> outcome = rollout.plan(app, request).run();
        if (!Threads.await(outcome, longestDeploy)) {
            throw new Failure("The deploy is still under way; web:list shows its outcome");
        }
        Failure.await(outcome);
        AppSnapshot result = snapshots.of(app);
        if (result == null) {
            throw new Failure("It was undeployed while it started");
        }
        return requireRunning(result);
    }

    private static AppSnapshot requireRunning(AppSnapshot result) throws Failure {
        if (result.state() == AppState.FAILED || result.state() == AppState.STOPPED) {
            throw result.problem() == null ? Failure.stoppedWhileStarting() : new Failure(result.problem());
        }
        return result;
    }

    private String pathOf(Path source) throws Failure {
        try {
            return converter.contextPathOf(source);
        } catch (IOException e) {
            throw Failure.of(source + " cannot be deployed", e);
        }
    }

    private AppSnapshot find(String contextPath) throws Failure {
        String path = ContextPaths.parse(contextPath);
        return snapshots.at(path).orElseThrow(() -> new Failure("There is no app at " + ContextPaths.display(path)));
    }

    private @Nullable InstalledApp installedApp(AppSnapshot listed) {
        Bundle bundle = context.getBundle(listed.bundleId());
        return bundle != null
                ? apps.ownerOf(bundle)
                : apps.at(listed.contextPath())
                        .filter(app -> app.bundle() == null && snapshots.of(app) != null)
                        .findFirst()
                        .orElse(null);
    }

    private interface BundleChange {
        void apply(Bundle bundle) throws Failure;
    }
}
