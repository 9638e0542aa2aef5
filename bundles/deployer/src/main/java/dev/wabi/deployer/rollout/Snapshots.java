package dev.wabi.deployer.rollout;

import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.AppVersion;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.StartedApp;
import dev.wabi.deployer.lifecycle.UnrecognisedBundles;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.state.Claim;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.store.UndoneUpdates;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;

/** Describes apps from what can be read without waiting. */
public final class Snapshots {
    static final String STARTING = "starting";
    static final String DRAINING = "draining";
    private static final String FAILED = "failed";

    private record Status(AppState state, @Nullable String problem) {}

    private final BundleContext context;
    private final InstalledApps apps;
    private final PathControllers paths;
    private final Extender extender;
    private final BundleInstaller bundles;
    private final UndoneUpdates undone;

    public Snapshots(
            BundleContext context,
            InstalledApps apps,
            PathControllers paths,
            Extender extender,
            BundleInstaller bundles,
            UndoneUpdates undone) {
        this.undone = undone;
        this.context = context;
        this.apps = apps;
        this.paths = paths;
        this.extender = extender;
        this.bundles = bundles;
    }

    /** By path; of those that want one path, the one that has it comes first. */
    List<AppSnapshot> all() {
        return withThoseInstalledByHand(apps.all().stream()).toList();
    }

    /** It leaves the other installed apps alone, of which there may be a thousand. */
    Optional<AppSnapshot> at(String contextPath) {
        Stream<InstalledApp> candidates = apps.all().stream()
                .filter(app -> contextPath.equals(app.record().contextPath()) || app.isUpdatedByHand());
        return withThoseInstalledByHand(candidates)
                .filter(app -> app.contextPath().equals(contextPath))
                .findFirst();
    }

    private Stream<AppSnapshot> withThoseInstalledByHand(Stream<InstalledApp> installed) {
        return Stream.concat(
                        installed.map(this::of), Stream.of(context.getBundles()).map(this::ofInstalledByHand))
                .filter(Objects::nonNull)
                .sorted(Comparator.comparing(AppSnapshot::contextPath)
                        .thenComparing(app -> app.state() != AppState.DEPLOYED)
                        .thenComparing(AppSnapshot::state)
                        .thenComparingLong(AppSnapshot::bundleId));
    }

    @Nullable
    AppSnapshot of(InstalledApp app) {
        AppRecord record = app.record();
        Bundle bundle = app.bundle();
        StoredVersion current = record.current();
        AppRecord.Rejected rejected = record.rejected();
        List<AppVersion> versions = new ArrayList<>();
        List<@Nullable String> problems = new ArrayList<>();
        Map<StoredVersion, String> inTransit = Map.copyOf(app.inTransit);
        inTransit.forEach(
                (version, role) -> versions.addAll(version.equals(current) ? List.of() : List.of(version.as(role))));
        if (record.previous() != null && !inTransit.containsKey(record.previous())) {
            versions.add(record.previous().as("previous"));
        }
        if (rejected != null) {
            versions.add(rejected.version().as(FAILED));
            String update = "The update to version " + rejected.version().label() + " failed: ";
            problems.add((current == null ? "" : update) + rejected.reason());
        }
        problems.add(record.notice());
        if (apps.isInDeployFolder(app.followedFile) && !Files.isDirectory(apps.deployFolder())) {
            problems.add("The folder " + apps.deployFolder() + " is missing, so no update can arrive");
        }

        if (bundle != null && current != null) {
            Status status = statusOf(bundle);
            // Between its record and its start, a first version is a bundle that has not been started.
            if (status.state() == AppState.STOPPED && inTransit.isEmpty() && !app.requests.isEmpty()) {
                status = new Status(AppState.DEPLOYING, null);
            }
            versions.add(0, current.as(roleOf(status.state())));
            String path = Objects.requireNonNullElse(WebPaths.of(bundle), record.contextPath());
            return snapshot(bundle, path, status, problems, versions, app);
        }
        StoredVersion last = rejected != null ? rejected.version() : record.notice() != null ? current : null;
        return last == null
                ? null
                : new AppSnapshot(
                        record.contextPath(),
                        AppState.FAILED,
                        -1,
                        last.source(),
                        join(problems),
                        List.of(),
                        versions,
                        null);
    }

    private @Nullable AppSnapshot ofInstalledByHand(Bundle bundle) {
        String path = WebPaths.of(bundle);
        if (AppStore.idIn(bundle.getLocation()) != null
                || extender.isReplaced(bundle)
                || (path == null && UnrecognisedBundles.problem(bundle) == null)) {
            return null;
        }
        Status status = statusOf(bundle);
        AppVersion version = new AppVersion(
                bundle.getVersion().toString(),
                roleOf(status.state()),
                bundle.getLocation(),
                Instant.ofEpochMilli(bundle.getLastModified()));
        String listedAt = path != null ? path : UnrecognisedBundles.intendedPath(bundle);
        return snapshot(bundle, listedAt, status, new ArrayList<>(), List.of(version), null);
    }

    private AppSnapshot snapshot(
            Bundle bundle,
            String path,
            Status status,
            List<@Nullable String> problems,
            List<AppVersion> versions,
            @Nullable InstalledApp owner) {
        ProbationWatch.Trial trial = owner == null ? null : owner.trial;
        Deployment deployment = extender.deployment(bundle);
        StartedApp app = deployment == null ? null : deployment.app();
        AppDetails details = app == null ? null : app.running().details();
        problems.add(status.problem());
        problems.addAll(details == null ? List.of() : details.faults());
        problems.addAll(undonePluginUpdatesAt(path));
        return new AppSnapshot(
                path,
                status.state(),
                bundle.getBundleId(),
                Bundles.name(bundle),
                join(problems),
                app == null ? List.of() : app.prepared().warnings(),
                versions,
                details,
                trial == null || trial.outcome().isDone() ? null : trial.end(),
                owner == null ? 0 : owner.rollbacks.get());
    }

    private List<String> undonePluginUpdatesAt(String path) {
        ContainerServices container = paths.container();
        return Stream.of(context.getBundles())
                .flatMap(bundle -> undone
                        .reasonFor(bundle)
                        .filter(reason -> container != null
                                && container
                                        .engine()
                                        .pluginsOf(bundle)
                                        .contextPaths()
                                        .contains(path))
                        .map(reason -> "The update of " + Bundles.describe(bundle) + " failed: " + reason)
                        .stream())
                .toList();
    }

    private Status statusOf(Bundle bundle) {
        Deployment deployment = extender.deployment(bundle);
        if (deployment != null) {
            PathState path = paths.at(deployment.contextPath()).state();
            Claim.Standing standing = path.standingOf(deployment);
            Failure failure = deployment.failure();
            if (path.isStopping(deployment)) {
                return new Status(AppState.UNDEPLOYING, null);
            } else if (deployment.equals(path.serving())) {
                return new Status(AppState.DEPLOYED, null);
            } else if (failure != null && (standing == Claim.Standing.FAILED || standing == Claim.Standing.COLLIDED)) {
                return new Status(AppState.FAILED, failure.reason());
            } else if (deployment.withdrawal() == null) {
                return new Status(
                        AppState.DEPLOYING, path.attached() ? null : "It waits for the container's bundles to start");
            }
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        String problem = Stream.of(
                        UnrecognisedBundles.problem(bundle),
                        wiring == null
                                ? BundleProblems.unresolved(context, bundle)
                                : BundleProblems.unsupported(wiring),
                        deployment == null || Bundles.isMeantToRun(bundle) ? bundles.startProblem(bundle) : null)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new Status(problem == null ? AppState.STOPPED : AppState.FAILED, problem);
    }

    private static @Nullable String join(List<@Nullable String> problems) {
        String all = problems.stream().filter(Objects::nonNull).collect(Collectors.joining("; "));
        return all.isEmpty() ? null : all;
    }

    private static String roleOf(AppState state) {
        return switch (state) {
            case DEPLOYING -> STARTING;
            case DEPLOYED -> "serving";
            case UNDEPLOYING -> DRAINING;
            case STOPPED -> "stopped";
            case FAILED -> FAILED;
        };
    }
}
