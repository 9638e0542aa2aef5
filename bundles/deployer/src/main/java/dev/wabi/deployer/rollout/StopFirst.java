package dev.wabi.deployer.rollout;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.StartedApp;
import dev.wabi.deployer.lifecycle.StoppedLoaders;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.support.Failure;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether the old version of a swap must stop before the new one starts, and clears the way if so. */
public final class StopFirst {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final int NAMED = 3;

    private final StoppedLoaders loaders;
    private final BundleInstaller bundles;

    public StopFirst(StoppedLoaders loaders, BundleInstaller bundles) {
        this.loaders = loaders;
        this.bundles = bundles;
    }

    /** A setting of either version decides, and {@code true} before {@code false}. Else what the old one holds does. */
    boolean isNeeded(@Nullable Deployment old, PreparedApp next) {
        Optional<PreparedApp> running =
                Optional.ofNullable(old).map(Deployment::app).map(StartedApp::prepared);
        List<Boolean> settings = Stream.concat(Stream.of(next), running.stream())
                .flatMap(version -> version.stopFirst().stream())
                .toList();
        if (!settings.isEmpty() || old == null) {
            return settings.contains(true);
        }
        List<String> held = loaders.exclusiveResourcesOf(old.bundle());
        if (!held.isEmpty()) {
            LOG.info(
                    "{} stops before its new version starts, since it holds {}{}",
                    ContextPaths.display(old.contextPath()),
                    String.join(", ", held.subList(0, Math.min(NAMED, held.size()))),
                    held.size() > NAMED ? " and " + (held.size() - NAMED) + " more" : "");
        }
        return !held.isEmpty();
    }

    void stop(Bundle old, String contextPath) throws Failure {
        bundles.stopForNow(old);
        // The classes of a true web bundle, with all that they hold, outlast its stop.
        if (!loaders.exclusiveResourcesOf(old).isEmpty()) {
            bundles.refresh(old);
            loaders.awaitLeftovers(contextPath);
        }
    }
}
