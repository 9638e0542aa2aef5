package dev.wabi.deployer.rollout;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.Leak;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.StoppedLoaders;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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
        this.converter = converter;
        this.stoppedLoaders = stoppedLoaders;
        this.longestDeploy = timeouts.start().multipliedBy(2).plus(timeouts.wholeStop());
    }

    @Override
    public List<AppSnapshot> apps() {
        return snapshots.all();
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
                throw new Failure(ContextPaths.display(contextPath)
                        + " was installed as a bundle, so no earlier version is kept");
            }
            return rollOut(
                    app,
                    DeployRequest.ofStored(
                            DeployRequest.Kind.ROLLBACK, app.record().contextPath()));
        });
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
        return apps().stream()
                .filter(app -> app.contextPath().equals(path))
                .findFirst()
                .orElseThrow(() -> new Failure("There is no app at " + ContextPaths.display(path)));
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
}
