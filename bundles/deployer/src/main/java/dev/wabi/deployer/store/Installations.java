package dev.wabi.deployer.store;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the installed app that a file, a path or a bundle belongs to. */
public final class Installations implements SynchronousBundleListener {
    private static final Logger LOG = LoggerFactory.getLogger(Installations.class);
    private static final int MAX_ID_LENGTH = 60;

    private final Toolbox tools;
    private final Path root;
    private final Path deployFolder;
    private final Map<String, Installation> byId = new ConcurrentHashMap<>();
    private final Map<Path, Installation> byFile = new ConcurrentHashMap<>();

    /** Those that follow no file, by context path. */
    private final Map<String, Installation> byPath = new ConcurrentHashMap<>();

    public Installations(Toolbox tools, Path root, Path deployFolder) {
        this.tools = tools;
        this.root = root;
        this.deployFolder = deployFolder;
    }

    /** Reads the ledgers, and undoes what a crash left half done. No app has started yet. */
    public void restore() throws IOException {
        Recovery.shelves(tools, root).forEach(this::index);
        for (Installation installation : byId.values()) {
            try {
                installation.restore();
            } catch (Failure | RuntimeException e) {
                LOG.error("Cannot restore {}: {}", installation.shelf().id(), e.getMessage());
            }
        }
    }

    /** Writes what Gogo's {@code update} installs. */
    public void writeUpdate(String location, Path jar) throws IOException {
        Bundle bundle = tools.bundleAt(location);
        Installation installation = bundle == null ? null : current(bundle);
        if (bundle == null || installation == null) {
            throw new IOException("it is not the present version of an app");
        }
        installation.shelf().writeUpdate(tools.converter(), Bundles.header(bundle, Manifests.NOTE), jar);
    }

    /** Whether Wabi last ended in the middle of a swap to this content. */
    public boolean wasInterruptedAt(Path file, String fingerprint) {
        Installation known = byFile.get(file);
        return known != null && known.shelf().wasInterruptedAt(fingerprint);
    }

    public Set<Path> followedFiles() {
        return byFile.keySet();
    }

    /**
     * Decides what a followed or new file calls for.
     *
     * @param atStart whether a file is tried again that other settings or other bundles could let through
     * @return null if this content has been dealt with
     */
    public synchronized @Nullable Plan plan(Path file, String fingerprint, boolean atStart) {
        Installation known = byFile.get(file);
        if (known != null) {
            Ledger ledger = known.shelf().ledger();
            Ledger.Followed followed = ledger.followed();
            Ledger.Rejected rejected = ledger.rejected();
            Order underWay = known.underWay().get();
            if (underWay != null && fingerprint.equals(underWay.fingerprint())) {
                return null;
            }
            boolean mayRunNow = rejected != null && (ledger.current() == null || rejected.lacking());
            if (followed != null && followed.fingerprint().equals(fingerprint) && !(atStart && mayRunNow)) {
                return null;
            }
            known.succession().cancelSwap();
        }
        String path = known != null && !isInDeployFolder(file)
                ? known.shelf().ledger().contextPath()
                : pathOf(file);
        Installation adopted = known != null ? known : byPath.remove(path);
        Installation installation = adopted != null ? adopted : create(String.valueOf(file.getFileName()), path);
        byFile.put(file, installation);
        return new Plan(tools.slots(), installation, new Order(file, path, fingerprint), null);
    }

    /** Plans {@code web:deploy}, which takes the path from whatever has it. */
    public synchronized Plan plan(Path file, String path) {
        Claim holder = tools.slots().at(path).holder();
        Installation owner = holder == null ? null : current(holder.bundle());
        Installation installation = owner != null ? owner : at(path).findFirst().orElse(null);
        if (installation == null) {
            installation = byPath.computeIfAbsent(path, absent -> create(ContextPaths.fileName(path), path));
        }
        String fingerprint = null;
        if (Files.isDirectory(file)
                && !isInDeployFolder(file)
                && !followsDeployFolder(installation)
                && byFile.getOrDefault(file, installation).equals(installation)) {
            byPath.values().remove(installation);
            byFile.values().remove(installation);
            byFile.put(file, installation);
            fingerprint = Fingerprints.of(file, tools.converter().limits());
        }
        return new Plan(
                tools.slots(),
                installation,
                new Order(file, path, fingerprint),
                holder != null && owner == null ? holder.bundle() : null);
    }

    public synchronized CompletableFuture<?> gone(Path file) {
        Installation installation = byFile.remove(file);
        if (installation == null) {
            return CompletableFuture.completedFuture(true);
        }
        return installation.unfollow(tools.converter().nameOf(file)).thenRun(() -> {
            Ledger ledger = installation.shelf().ledger();
            if (ledger.isEmpty()) {
                byId.remove(installation.shelf().id());
            } else {
                byPath.put(ledger.contextPath(), installation);
            }
        });
    }

    public CompletableFuture<?> retry() {
        return Batch.forEach(byId.values(), Installation::retry);
    }

    public void awaitIdle() {
        Threads.await(
                Batch.forEach(byId.values(), Installation::idle),
                tools.timeouts().stop());
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        Installation installation = event.getType() == BundleEvent.UNINSTALLED ? current(event.getBundle()) : null;
        if (installation != null) {
            installation.uninstalled(event.getBundle().getLocation(), () -> release(installation));
        }
    }

    CompletableFuture<?> undeploy(Installation installation) {
        return installation.undeploy(release(installation));
    }

    /** The app whose current version this bundle is, or null. */
    @Nullable
    Installation current(Bundle bundle) {
        Installation installation = byId.get(Objects.requireNonNullElse(Shelf.idIn(bundle.getLocation()), ""));
        return installation != null
                        && bundle.getLocation().equals(installation.shelf().currentLocation())
                ? installation
                : null;
    }

    Collection<Installation> all() {
        return byId.values();
    }

    Stream<Installation> at(String path) {
        return byId.values().stream()
                .filter(installation -> !installation.shelf().ledger().isEmpty())
                .filter(installation ->
                        installation.shelf().ledger().contextPath().equals(path));
    }

    /** Stops following a folder from elsewhere, and says whether a file in the deploy folder is still followed. */
    private boolean release(Installation installation) {
        if (followsDeployFolder(installation)) {
            return true;
        }
        if (byFile.values().remove(installation)) {
            byPath.put(installation.shelf().ledger().contextPath(), installation);
        }
        return false;
    }

    private String pathOf(Path file) {
        try {
            return tools.converter().contextPathOf(file);
        } catch (IOException e) {
            // The deploy meets the same fault, and reports it under this path.
            Installation known = byFile.get(file);
            return known != null
                    ? known.shelf().ledger().contextPath()
                    : WebPaths.fromFileName(String.valueOf(file.getFileName()));
        }
    }

    private boolean followsDeployFolder(Installation installation) {
        Ledger.Followed followed = installation.shelf().ledger().followed();
        return followed != null && isInDeployFolder(tools.converter().fileOf(followed.source()));
    }

    private boolean isInDeployFolder(Path file) {
        return deployFolder.equals(file.getParent());
    }

    private void index(Shelf shelf) {
        Ledger ledger = shelf.ledger();
        if (ledger.isEmpty()) {
            shelf.tidy();
            return;
        }
        Installation installation = new Installation(tools, shelf);
        byId.put(shelf.id(), installation);
        Ledger.Followed followed = ledger.followed();
        if (followed == null) {
            byPath.put(ledger.contextPath(), installation);
        } else {
            try {
                byFile.put(tools.converter().fileOf(followed.source()), installation);
            } catch (InvalidPathException e) {
                LOG.warn("{} is not followed, since this locale cannot name it", followed.source());
            }
        }
    }

    private Installation create(String name, String path) {
        String safe = name.replaceAll("[^\\w.-]|^\\.", "_");
        String stem = safe.substring(0, Math.min(safe.length(), MAX_ID_LENGTH));
        String id = stem;
        for (int i = 2; byId.containsKey(id) || Files.exists(root.resolve(id)); i++) {
            id = stem + "-" + i;
        }
        Installation installation = new Installation(tools, new Shelf(root.resolve(id), Ledger.empty(path)));
        byId.put(id, installation);
        return installation;
    }
}
