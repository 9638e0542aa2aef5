package dev.wabi.deployer.store;

import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.AppVersion;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.lifecycle.Misfits;
import dev.wabi.deployer.loading.Diagnosis;
import dev.wabi.deployer.support.Bundles;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** Describes apps from what can be read without waiting. */
final class Snapshots {
    private record Standing(AppState state, @Nullable String problem, List<String> warnings) {}

    private final Toolbox tools;
    private final Installations installations;

    Snapshots(Toolbox tools, Installations installations) {
        this.tools = tools;
        this.installations = installations;
    }

    /** By path; of those that want one path, the one that has it comes first. */
    List<AppSnapshot> all() {
        List<AppSnapshot> apps = new ArrayList<>();
        for (Installation installation : installations.all()) {
            Optional.ofNullable(of(installation)).ifPresent(apps::add);
        }
        for (Bundle bundle : tools.context().getBundles()) {
            if (Shelf.idIn(bundle.getLocation()) == null) {
                Optional.ofNullable(ofUnmanaged(bundle)).ifPresent(apps::add);
            }
        }
        apps.sort(Comparator.comparing(AppSnapshot::contextPath)
                .thenComparing(AppSnapshot::state, Comparator.comparing(state -> state != AppState.DEPLOYED))
                .thenComparing(AppSnapshot::state)
                .thenComparingLong(AppSnapshot::bundleId));
        return apps;
    }

    @Nullable
    AppSnapshot of(Installation installation) {
        Ledger ledger = installation.shelf().ledger();
        Bundle bundle = installation.bundle();
        StoredVersion current = ledger.current();
        Ledger.Rejected rejected = ledger.rejected();
        if (bundle == null || current == null) {
            return rejected == null
                    ? null
                    : new AppSnapshot(
                            ledger.contextPath(),
                            AppState.FAILED,
                            -1,
                            rejected.version().source(),
                            rejected.reason(),
                            List.of(),
                            List.of(rejected.version().as(Roles.FAILED)),
                            null);
        }
        Standing standing = standing(bundle, installation.succession().startProblem());
        if (standing.state() == AppState.STOPPED
                && Roles.STARTING.equals(installation.succession().transitory().get(current))) {
            standing = new Standing(AppState.DEPLOYING, null, List.of());
        }
        List<AppVersion> versions = new ArrayList<>(List.of(current.as(Roles.of(standing.state()))));
        Map<StoredVersion, String> transitory =
                Map.copyOf(installation.succession().transitory());
        transitory.forEach((version, role) -> {
            if (!version.equals(current)) {
                versions.add(version.as(role));
            }
        });
        StoredVersion previous = ledger.previous();
        if (previous != null && !transitory.containsKey(previous)) {
            versions.add(previous.as(Roles.PREVIOUS));
        }
        if (rejected != null) {
            versions.add(rejected.version().as(Roles.FAILED));
            String update = "The update to version " + rejected.version().label() + " failed: " + rejected.reason();
            standing = new Standing(
                    standing.state(),
                    standing.problem() == null ? update : update + "; " + standing.problem(),
                    standing.warnings());
        }
        return snapshot(
                bundle, Objects.requireNonNullElse(WebPaths.of(bundle), ledger.contextPath()), standing, versions);
    }

    private @Nullable AppSnapshot ofUnmanaged(Bundle bundle) {
        Claim claim = tools.extender().claim(bundle);
        String path = WebPaths.of(bundle);
        if ((claim != null && claim.isAside()) || (path == null && Misfits.problem(bundle) == null)) {
            return null;
        }
        Standing standing = standing(bundle, null);
        AppVersion version = new AppVersion(
                bundle.getVersion().toString(),
                Roles.of(standing.state()),
                bundle.getLocation(),
                Instant.ofEpochMilli(bundle.getLastModified()));
        return snapshot(bundle, path != null ? path : Misfits.intendedPath(bundle), standing, List.of(version));
    }

    private AppSnapshot snapshot(Bundle bundle, String path, Standing standing, List<AppVersion> versions) {
        Claim claim = tools.extender().claim(bundle);
        return new AppSnapshot(
                path,
                standing.state(),
                bundle.getBundleId(),
                Bundles.name(bundle),
                standing.problem(),
                standing.warnings(),
                versions,
                claim == null ? null : claim.details());
    }

    private Standing standing(Bundle bundle, @Nullable String startProblem) {
        Claim claim = tools.extender().claim(bundle);
        if (claim != null && (!claim.isWithdrawn() || claim.status().phase() == Claim.Phase.STOPPING)) {
            return standing(claim.status());
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        String problem = Stream.of(
                        Misfits.problem(bundle),
                        wiring == null ? Diagnosis.unresolved(tools.context(), bundle) : Diagnosis.unsupported(wiring),
                        Bundles.isMeantToRun(bundle) ? startProblem : null)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new Standing(problem == null ? AppState.STOPPED : AppState.FAILED, problem, List.of());
    }

    private Standing standing(Claim.Status status) {
        AppState state = switch (status.phase()) {
            case PENDING, PAUSED, STARTING -> AppState.DEPLOYING;
            case SERVING -> AppState.DEPLOYED;
            case STOPPING -> AppState.UNDEPLOYING;
            case COLLIDED, FAILED, LACKING -> AppState.FAILED;
            case ENDED -> AppState.STOPPED;
        };
        boolean waits = state == AppState.DEPLOYING && tools.slots().container() == null;
        return new Standing(
                state, waits ? "It waits for the container's bundles to start" : status.problem(), status.warnings());
    }
}
