package dev.wabi.deployer.rollout;

import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Failure;
import java.util.concurrent.CompletableFuture;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes installed apps away: on a command, when their file goes, and when an operator uninstalls their bundle. */
public final class Removal implements SynchronousBundleListener {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final InstalledApps apps;
    private final BundleInstaller bundles;

    public Removal(InstalledApps apps, BundleInstaller bundles) {
        this.apps = apps;
        this.bundles = bundles;
    }

    CompletableFuture<?> undeploy(InstalledApp app) {
        app.cancelSwaps();
        return app.queue.submit(() -> remove(app));
    }

    /** The followed file is gone. The app goes with it, unless its current version came from elsewhere. */
    public CompletableFuture<?> unfollow(InstalledApp app, String source) {
        app.followedFile = null;
        app.cancelSwaps();
        return app.queue.submit(() -> {
            StoredVersion current = app.record().current();
            if (current == null || current.source().equals(source)) {
                return remove(app);
            }
            app.retry = null;
            app.store.save(app.record().following(null));
            return true;
        });
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        String location = event.getBundle().getLocation();
        InstalledApp app = event.getType() == BundleEvent.UNINSTALLED ? apps.ownerOf(event.getBundle()) : null;
        if (app != null) {
            app.queue.execute(() -> {
                Failure failure = location.equals(app.store.currentLocation()) ? Failure.from(() -> remove(app)) : null;
                if (failure != null) {
                    LOG.error("{} will be back after a restart: {}", location, failure.reason());
                }
            });
        }
    }

    /** A file in the deploy folder is remembered, so that it does not come back until it changes. */
    private boolean remove(InstalledApp app) throws Failure {
        Bundle bundle = app.bundle();
        AppRecord record = app.record();
        boolean remembered = apps.isInDeployFolder(app.followedFile);
        app.store.save(AppRecord.empty(record.contextPath()).following(remembered ? record.followed() : null));
        if (!remembered) {
            app.followedFile = null;
        }
        app.retry = null;
        app.trial = null;
        bundles.uninstall(bundle);
        app.store.tidy();
        apps.forgetIfUnused(app);
        return true;
    }
}
