package dev.wabi.deployer.store;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies of what bundles held before an update, which the framework forgets. A web bundle that was installed by hand is
 * copied when it stops, since that is the last event before its content is replaced.
 */
public final class KeptContents implements SynchronousBundleListener {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final BundleContext context;
    private final Path root;
    private final Converter converter;

    public KeptContents(BundleContext context, Path root, Converter converter) {
        this.context = context;
        this.root = root;
        this.converter = converter;
        Set<Path> inUse = Stream.of(context.getBundles()).map(this::folderOf).collect(Collectors.toSet());
        list(root).stream().filter(folder -> !inUse.contains(folder)).forEach(Disk::delete);
    }

    /** Copies the present content, and deletes all earlier ones but the latest. Empty if that fails. */
    public Optional<Path> keep(Bundle bundle) {
        Path copy = copyOfPresent(bundle);
        Path draft = copy.resolveSibling("part");
        try {
            if (Files.notExists(copy)) {
                Path latest = earlier(bundle).orElse(null);
                list(folderOf(bundle)).stream()
                        .filter(file -> !file.equals(latest))
                        .forEach(Disk::delete);
                converter.writeBundle(bundle, draft);
                Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
            }
            return Optional.of(copy);
        } catch (IOException e) {
            Disk.delete(draft);
            LOG.warn(
                    "{} cannot be kept, so an update of it cannot be undone: {}",
                    Bundles.describe(bundle),
                    e.toString());
            return Optional.empty();
        }
    }

    /** The latest content that was kept, other than the present one. */
    public Optional<Path> earlier(Bundle bundle) {
        return list(folderOf(bundle)).stream()
                .filter(file -> file.toString().endsWith(".jar") && !file.equals(copyOfPresent(bundle)))
                .reduce((older, newer) -> newer);
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        if (event.getType() == BundleEvent.UNINSTALLED) {
            Disk.delete(folderOf(bundle));
        } else if (WebPaths.of(bundle) != null
                && AppStore.idIn(bundle.getLocation()) == null
                && Bundles.isFrameworkActive(context)
                // An update is best prepared while the app still serves, and a stop must not wait for the copy.
                && event.getType() == (Bundles.isMeantToRun(bundle) ? BundleEvent.STOPPING : BundleEvent.STOPPED)) {
            keep(bundle);
        }
    }

    private Path folderOf(Bundle bundle) {
        return root.resolve(bundle.getBundleId() + "-" + Disk.digest(bundle.getLocation()));
    }

    private Path copyOfPresent(Bundle bundle) {
        return folderOf(bundle).resolve(bundle.getLastModified() + ".jar");
    }

    private static List<Path> list(Path folder) {
        try {
            return Disk.list(folder);
        } catch (IOException e) {
            LOG.warn("Cannot read {}: {}", folder, e.toString());
            return List.of();
        }
    }
}
