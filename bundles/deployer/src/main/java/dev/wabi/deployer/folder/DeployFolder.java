package dev.wabi.deployer.folder;

import static java.util.Objects.requireNonNull;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.StartAttempts;
import dev.wabi.deployer.rollout.DeployRequest;
import dev.wabi.deployer.rollout.InstalledApp;
import dev.wabi.deployer.rollout.InstalledApps;
import dev.wabi.deployer.rollout.Removal;
import dev.wabi.deployer.rollout.Rollout;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.jar.Attributes;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the changes in the deploy folder into deploys. Its methods are called one at a time. */
public final class DeployFolder {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final Scanner scanner;
    private final InstalledApps apps;
    private final PlainBundles plainBundles;
    private final Rollout rollout;
    private final Removal removal;
    private final Converter converter;
    private final StartAttempts attempts;
    private String lastProblem = "";

    public DeployFolder(
            Scanner scanner,
            InstalledApps apps,
            PlainBundles plainBundles,
            Rollout rollout,
            Removal removal,
            Converter converter,
            StartAttempts attempts) {
        this.scanner = scanner;
        this.apps = apps;
        this.plainBundles = plainBundles;
        this.rollout = rollout;
        this.removal = removal;
        this.converter = converter;
        this.attempts = attempts;
    }

    /** Installs jars and removes what is gone, and returns the deploys that are due, in the order of their names. */
    public List<Rollout.Planned> scan(boolean atStart) {
        Map<Path, InstalledApp> followed = apps.byFollowedFile();
        Set<Path> jars = plainBundles.files();
        List<Scanner.Change> jarChanges = new ArrayList<>();
        Map<Path, String> appChanges = new LinkedHashMap<>();
        List<Path> goneApps = new ArrayList<>();
        for (Scanner.Change change : changes(followed.keySet(), jars, atStart)) {
            Path file = change.file();
            String fingerprint = change.fingerprint();
            boolean isApp = fingerprint != null && isApp(file, followed.containsKey(file));
            if (fingerprint != null && isApp) {
                appChanges.put(file, fingerprint);
            } else if (followed.containsKey(file)) {
                goneApps.add(file);
            }
            if (jars.contains(file) || (fingerprint != null && !isApp)) {
                jarChanges.add(isApp ? new Scanner.Change(file, null) : change);
            }
        }
        plainBundles.apply(jarChanges);
        CompletableFuture<?> removed = Batch.forEach(
                goneApps, file -> removal.unfollow(requireNonNull(followed.get(file)), converter.nameOf(file)));
        if (atStart) {
            Threads.await(removed);
        }
        List<Rollout.Planned> due = new ArrayList<>();
        appChanges.forEach((file, fingerprint) -> {
            if (isDue(followed.get(file), file, fingerprint, atStart)) {
                due.add(plan(followed.get(file), file, fingerprint));
            }
        });
        return due;
    }

    /** Whether something has changed and is being waited for. */
    public boolean isWaiting() {
        return scanner.isWaiting();
    }

    /** A folder that cannot be read is not an empty one: nothing has changed. */
    private List<Scanner.Change> changes(Set<Path> followed, Set<Path> jars, boolean atStart) {
        Set<Path> known = new HashSet<>(followed);
        known.addAll(jars);
        try {
            List<Scanner.Change> changes = scanner.scan(known, atStart);
            lastProblem = "";
            return changes;
        } catch (IOException e) {
            if (!lastProblem.equals(e.toString())) {
                lastProblem = e.toString();
                LOG.error(Failure.of("The deploy folder cannot be read, and its apps stay as they are", e)
                        .reason());
            }
            return List.of();
        }
    }

    private boolean isDue(@Nullable InstalledApp app, Path file, String fingerprint, boolean atStart) {
        if (app == null) {
            return true;
        }
        if (atStart && attempts.isSuspect(DeployRequest.contentKey(file, fingerprint))) {
            // Wabi ended during this swap. The old version starts first, and the next scan tries this one beside it.
            scanner.forget(file);
            return false;
        }
        // Other settings or other bundles may let through at a start what failed before.
        AppRecord.Rejected rejected = app.record().rejected();
        boolean mayRunNow = atStart && rejected != null && (app.record().current() == null || rejected.lacking());
        return mayRunNow || !app.hasSeen(fingerprint);
    }

    private Rollout.Planned plan(@Nullable InstalledApp known, Path file, String fingerprint) {
        String path = pathOf(file, known);
        InstalledApp app = known != null ? known : apps.follow(file, path);
        app.cancelSwaps();
        Rollout.Planned planned =
                rollout.plan(app, DeployRequest.ofFile(DeployRequest.Kind.FOLLOWED_FILE, path, file, fingerprint));
        return () -> planned.run().exceptionally(thrown -> {
            if (thrown.getCause() instanceof Failure failure && failure.kind() == Failure.Kind.POSTPONED) {
                scanner.forget(file);
            }
            return null;
        });
    }

    private String pathOf(Path file, @Nullable InstalledApp known) {
        try {
            return known != null && !apps.isInDeployFolder(file)
                    ? known.record().contextPath()
                    : converter.contextPathOf(file);
        } catch (IOException e) {
            // The deploy meets the same fault, and reports it under this path.
            return known != null
                    ? known.record().contextPath()
                    : WebPaths.fromFileName(String.valueOf(file.getFileName()));
        }
    }

    private boolean isApp(Path file, boolean wasApp) {
        if (!Scanner.hasExtension(file, ".jar") || Files.isDirectory(file)) {
            return true;
        }
        try {
            Attributes headers = Manifests.peek(file, converter.limits());
            return headers.getValue(Manifests.CONTEXT_PATH) != null
                    && headers.getValue(Constants.FRAGMENT_HOST) == null;
        } catch (IOException e) {
            return wasApp;
        }
    }
}
