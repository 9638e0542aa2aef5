package dev.wabi.deployer.update;

import dev.wabi.api.app.BundlePlugins;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.rollout.BundleInstaller;
import dev.wabi.deployer.store.KeptContents;
import dev.wabi.deployer.store.UndoneUpdates;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings back the content that a bundle had before an update, if its plugins ran then and do not start now. */
public final class PluginFallback {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final BundleContext context;
    private final KeptContents contents;
    private final UndoneUpdates undone;
    private final BundleInstaller bundles;

    /** @param lastModified that of the bundle while it holds this content */
    record Checkpoint(Offerings offerings, Path content, long lastModified) {}

    public PluginFallback(BundleContext context, KeptContents contents, UndoneUpdates undone, BundleInstaller bundles) {
        this.context = context;
        this.contents = contents;
        this.undone = undone;
        this.bundles = bundles;
    }

    /** Empty if no plugin of the bundle runs, so that there is nothing to return to. */
    Optional<Checkpoint> checkpoint(Offerings before) {
        Bundle bundle = before.bundle();
        return before.plugins().running().isEmpty()
                ? Optional.empty()
                : contents.keep(bundle).map(content -> new Checkpoint(before, content, bundle.getLastModified()));
    }

    /** Returns the checkpoint as it stands after the return to it; empty if the bundle is left as it is. */
    Optional<Checkpoint> restoreIfWorse(Checkpoint checkpoint) {
        Bundle bundle = checkpoint.offerings().bundle();
        boolean updated = bundle.getLastModified() != checkpoint.lastModified() && Bundles.isDueToRun(context, bundle);
        return (updated ? problemSince(checkpoint.offerings()) : Optional.<String>empty()).map(problem -> {
            LOG.error("The new version of {} is not used: {}", Bundles.describe(bundle), problem);
            boolean lacking = bundle.getState() == Bundle.INSTALLED;
            Failure failure = Failure.from(() -> bundles.restore(bundle, checkpoint.content()));
            if (failure == null) {
                undone.add(bundle, problem, lacking);
            } else {
                LOG.error(
                        "The version before of {} cannot be restored: {}", Bundles.describe(bundle), failure.reason());
            }
            return new Checkpoint(checkpoint.offerings(), checkpoint.content(), bundle.getLastModified());
        });
    }

    private Optional<String> problemSince(Offerings before) {
        Bundle bundle = before.bundle();
        if (!Bundles.isReady(bundle)) {
            return Optional.of(Objects.requireNonNullElse(
                    BundleProblems.unresolved(context, bundle), "The bundle does not start"));
        }
        BundlePlugins now = before.pluginsNow();
        return now.failures().entrySet().stream()
                .filter(failure -> !before.plugins().failures().containsKey(failure.getKey()))
                .map(failure -> "The plugin " + failure.getKey() + " is rejected: " + failure.getValue())
                .findFirst()
                .or(() -> before.newlyStarting()
                        .map(name -> "The plugin " + name + " did not start in time (deploy.updateSeconds)")
                        .findFirst());
    }
}
