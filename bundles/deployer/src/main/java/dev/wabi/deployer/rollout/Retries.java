package dev.wabi.deployer.rollout;

import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.ConfigurationListener;

/** Tries again what failed for want of another bundle or of disk space, when that may have come. */
public final class Retries implements SynchronousBundleListener, ConfigurationListener {
    /** For a quota, which does not show as free space. */
    private static final Duration DISK_INTERVAL = Duration.ofMinutes(1);

    private static final long DISK_GROWTH_BYTES = 64 << 10;

    private final InstalledApps apps;
    private final Rollout rollout;
    private final PathControllers paths;
    private final Extender extender;
    private final BundleInstaller bundles;
    private final AtomicBoolean bundlesChanged = new AtomicBoolean();
    private long leastFreeBytes;
    private long lastDiskRetry = System.nanoTime();

    public Retries(
            InstalledApps apps, Rollout rollout, PathControllers paths, Extender extender, BundleInstaller bundles) {
        this.apps = apps;
        this.rollout = rollout;
        this.paths = paths;
        this.extender = extender;
        this.bundles = bundles;
    }

    /** Called from one thread, after each scan. It ends when the apps that it set off have started or failed. */
    public CompletableFuture<?> run() {
        Set<Failure.Kind> due = EnumSet.noneOf(Failure.Kind.class);
        if (bundlesChanged.getAndSet(false)) {
            due.add(Failure.Kind.LACKING);
            bundles.startThoseThatDidNotResolve();
        }
        if (mayHaveDiskSpace()) {
            due.add(Failure.Kind.NO_SPACE);
        }
        if (due.isEmpty()) {
            return CompletableFuture.completedFuture(true);
        }
        extender.retry((deployment, failure) -> due.contains(failure.kind()));
        List<CompletableFuture<?>> ends = new ArrayList<>();
        for (InstalledApp app : apps.all()) {
            InstalledApp.Retry retry = app.retry;
            if (retry != null && due.contains(retry.awaits()) && app.requests.isEmpty()) {
                ends.add(rollout.plan(app, retry.request().again(null)).run());
            }
        }
        paths.all().values().forEach(path -> ends.add(path.when(PathState::isSettled)));
        return CompletableFuture.allOf(ends.toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        Deployment deployment = extender.deployment(bundle);
        // A new version that is being tried does not count, or its failure would set off the next try.
        if (WebPaths.of(bundle) == null
                || (event.getType() == BundleEvent.STARTED
                        && deployment != null
                        && deployment.replacement() == null
                        && Bundles.header(bundle, Constants.EXPORT_PACKAGE) != null)) {
            bundlesChanged.set(true);
        }
    }

    /** An app that failed may start with its new settings. */
    @Override
    public void configurationEvent(ConfigurationEvent event) {
        extender.retry(
                (deployment, failure) -> event.getPid().equals(ContainerServices.pidOf(deployment.contextPath())));
    }

    private boolean mayHaveDiskSpace() {
        long free = apps.root().resolveSibling(".").toFile().getUsableSpace();
        boolean may = free > leastFreeBytes + DISK_GROWTH_BYTES
                || System.nanoTime() - lastDiskRetry > DISK_INTERVAL.toNanos();
        leastFreeBytes = may ? free : Math.min(free, leastFreeBytes);
        lastDiskRetry = may ? System.nanoTime() : lastDiskRetry;
        return may;
    }
}
