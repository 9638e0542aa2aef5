package dev.wabi.deployer.folder;

import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.store.Installations;
import dev.wabi.deployer.store.Plan;
import dev.wabi.deployer.store.Toolbox;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.jar.Attributes;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;

/** Turns the changes in the deploy folder into deploys. Its methods are called one at a time. */
public final class DeployFolder implements SynchronousBundleListener {
    private final Toolbox tools;
    private final Installations installations;
    private final PlainBundles plainBundles;
    private final Scanner scanner;
    private final AtomicBoolean bundlesChanged = new AtomicBoolean();

    public DeployFolder(
            Toolbox tools, Installations installations, PlainBundles plainBundles, Path folder, boolean reload) {
        this.tools = tools;
        this.installations = installations;
        this.plainBundles = plainBundles;
        this.scanner = new Scanner(folder, tools.converter().limits(), reload, System::nanoTime);
    }

    public void restore() throws IOException {
        plainBundles.restore();
        installations.restore();
    }

    /** Installs jars and removes what is gone, and returns the deploys that are due. */
    public List<Plan> scan(boolean atStart) throws IOException {
        Set<Path> apps = Set.copyOf(installations.followedFiles());
        Set<Path> jars = plainBundles.files();
        Set<Path> known = new HashSet<>(apps);
        known.addAll(jars);
        List<Scanner.Change> changes = scanner.scan(known, atStart);
        // Nearly every scan ends here. It runs too seldom to be compiled, and competes with requests for a core.
        if (changes.isEmpty() && !atStart) {
            return List.of();
        }
        List<Scanner.Change> jarChanges = new ArrayList<>();
        Map<Path, String> appChanges = new LinkedHashMap<>();
        List<Path> goneApps = new ArrayList<>();
        for (Scanner.Change change : changes) {
            Path file = change.file();
            String fingerprint = change.fingerprint();
            if (atStart && fingerprint != null && installations.wasInterruptedAt(file, fingerprint)) {
                // The old version starts first, and the next scan tries this one beside it.
                scanner.forget(file);
                continue;
            }
            if (fingerprint != null && isApp(file, apps.contains(file))) {
                appChanges.put(file, fingerprint);
                change = new Scanner.Change(file, null);
            } else if (apps.contains(file)) {
                goneApps.add(file);
            }
            if (change.fingerprint() != null || jars.contains(file)) {
                jarChanges.add(change);
            }
        }
        plainBundles.apply(jarChanges);
        CompletableFuture<?> removed = Batch.forEach(goneApps, installations::gone);
        if (atStart) {
            Threads.await(removed, tools.timeouts().wholeStop());
        }
        List<Plan> plans = new ArrayList<>();
        appChanges.forEach((file, fingerprint) -> Optional.ofNullable(installations.plan(file, fingerprint, atStart))
                .ifPresent(plans::add));
        return plans;
    }

    /** Runs the plans, a few at a time. Of two for one path, the first by name goes first. */
    public CompletableFuture<?> run(List<Plan> plans) {
        Map<String, CompletableFuture<?>> lastAt = new HashMap<>();
        return Batch.forEach(
                plans,
                plan -> lastAt.compute(
                        plan.contextPath(),
                        (path, earlier) -> earlier == null ? run(plan) : earlier.thenCompose(ended -> run(plan))));
    }

    /** Tries again whatever lacked a bundle, if bundles have come or gone since the last time. */
    public CompletableFuture<?> retry() {
        if (!bundlesChanged.getAndSet(false)) {
            return CompletableFuture.completedFuture(true);
        }
        plainBundles.retry();
        tools.extender().librariesChanged();
        return installations.retry();
    }

    /** Whether something has changed and is being waited for. */
    public boolean isWaiting() {
        return scanner.isWaiting();
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        Claim claim = tools.extender().claim(bundle);
        // A new version that is being tried does not count, or its failure would set off the next try.
        boolean counts = WebPaths.of(bundle) == null
                || (event.getType() == BundleEvent.STARTED
                        && claim != null
                        && !claim.isAside()
                        && Bundles.header(bundle, Constants.EXPORT_PACKAGE) != null);
        if (counts) {
            bundlesChanged.set(true);
        }
    }

    private CompletableFuture<?> run(Plan plan) {
        return plan.run().handle((outcome, thrown) -> {
            Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
            if (cause instanceof Failure failure && failure.kind() == Failure.Kind.POSTPONED) {
                scanner.forget(plan.file());
            }
            return true;
        });
    }

    private boolean isApp(Path file, boolean wasApp) {
        if (!Scanner.hasExtension(file, ".jar") || Files.isDirectory(file)) {
            return true;
        }
        try {
            Attributes headers = Manifests.peek(file, tools.converter().limits());
            return headers.getValue(Manifests.CONTEXT_PATH) != null
                    && headers.getValue(Constants.FRAGMENT_HOST) == null;
        } catch (IOException e) {
            return wasApp;
        }
    }
}
