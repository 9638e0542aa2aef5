package dev.wabi.deployer.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.rollout.BundleInstaller;
import dev.wabi.deployer.store.ArchiveCheck;
import dev.wabi.deployer.store.UndoneUpdates;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.update.BundleUpdates;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The jars of the deploy folder that are no web apps. Those that change together are installed before any starts. */
public final class PlainBundles {
    public static final String LOCATION_PREFIX = BundleInstaller.SCHEME + ":bundle/";

    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final BundleContext context;
    private final BundleInstaller bundles;
    private final BundleUpdates updates;
    private final UndoneUpdates undone;
    private final Converter converter;
    private final Path folder;
    private final Path record;
    private final Path scratch;
    private final Duration refreshLimit;

    /** By file name, the content that was last dealt with. */
    private final Map<String, String> fingerprints = new ConcurrentHashMap<>();

    private final List<Scanner.Change> refused = new ArrayList<>();

    public PlainBundles(
            BundleContext context,
            BundleInstaller bundles,
            BundleUpdates updates,
            UndoneUpdates undone,
            Converter converter,
            Path folder,
            Path data,
            Duration refreshLimit) {
        this.context = context;
        this.bundles = bundles;
        this.updates = updates;
        this.undone = undone;
        this.converter = converter;
        this.folder = folder;
        this.record = data.resolve("bundles.properties");
        this.scratch = data.resolve("scratch");
        this.refreshLimit = refreshLimit;
    }

    /** Writes what Gogo's {@code update} installs. */
    public void writeUpdate(String location, Path jar) throws IOException {
        converter.writeLibrary(folder.resolve(nameIn(location)), jar);
    }

    /** The framework says which bundles there are; the record, only from which content they were made. */
    public void restore(boolean afterUncleanEnd) {
        Map<String, String> stored = new HashMap<>();
        try {
            stored.putAll(Disk.load(record));
        } catch (IOException e) {
            LOG.warn("The jars of the deploy folder are installed anew: {}", e.getMessage());
        }
        for (Bundle bundle : installed()) {
            String name = nameIn(bundle.getLocation());
            if (Scanner.canName(folder, name)) {
                // After an update that was undone, the bundle is meant to differ from its file.
                boolean damaged = afterUncleanEnd
                        && undone.reasonFor(bundle).isEmpty()
                        && !ArchiveCheck.isCopyOf(folder.resolve(name), bundle);
                fingerprints.put(name, damaged ? "" : stored.getOrDefault(name, ""));
            }
            if (bundle.getState() == Bundle.STARTING) {
                // Wabi 1.0 started these by their activation policy, which the framework remembers.
                bundles.tryStart(bundle);
            }
        }
    }

    Set<Path> files() {
        return fingerprints.keySet().stream().map(folder::resolve).collect(Collectors.toSet());
    }

    void apply(List<Scanner.Change> scanned) {
        if (scanned.isEmpty()) {
            return;
        }
        Map<String, String> before = Map.copyOf(fingerprints);
        List<Scanner.Change> changes = new ArrayList<>(scanned);
        refused.removeIf(
                earlier -> scanned.stream().anyMatch(change -> change.file().equals(earlier.file())));
        if (scanned.stream().anyMatch(change -> change.fingerprint() == null)) {
            refused.forEach(change -> fingerprints.remove(nameOf(change.file())));
            changes.addAll(refused);
            refused.clear();
        }
        changes.addAll(retriesFor(scanned));
        List<Runnable> whenStarted = new ArrayList<>();
        try {
            apply(changes, before, whenStarted);
        } finally {
            whenStarted.forEach(Runnable::run);
        }
    }

    /** A jar that arrives may be what an update lacked. It may also not be, so the update must be one that can be undone. */
    private List<Scanner.Change> retriesFor(List<Scanner.Change> scanned) {
        List<String> arrived = scanned.stream()
                .filter(change -> !Objects.equals(change.fingerprint(), fingerprints.get(nameOf(change.file()))))
                .map(change -> nameOf(change.file()))
                .toList();
        return installed().stream()
                .filter(bundle -> undone.wasLacking(bundle) && updates.canUndo(bundle))
                .map(bundle -> nameIn(bundle.getLocation()))
                .filter(name -> !arrived.isEmpty() && !arrived.contains(name) && fingerprints.containsKey(name))
                .map(name -> new Scanner.Change(folder.resolve(name), fingerprints.remove(name)))
                .toList();
    }

    private void apply(List<Scanner.Change> changes, Map<String, String> before, List<Runnable> whenStarted) {
        List<Bundle> changed = new ArrayList<>();
        List<Bundle> stale = new ArrayList<>();
        // Removals first: a jar that was renamed would collide with itself.
        boolean mayBeRenamed = changes.stream().anyMatch(change -> change.fingerprint() != null);
        for (Scanner.Change change : changes) {
            if (change.fingerprint() == null) {
                remove(change.file(), mayBeRenamed, whenStarted);
            }
        }
        for (Scanner.Change change : changes) {
            String fingerprint = change.fingerprint();
            if (fingerprint != null && !fingerprint.equals(fingerprints.put(nameOf(change.file()), fingerprint))) {
                install(change, changed, stale, whenStarted);
            }
        }
        if (!before.equals(fingerprints)) {
            Bundles.refresh(context, stale, refreshLimit);
            changed.stream().filter(bundle -> !Bundles.isFragment(bundle)).forEach(bundles::tryStart);
            save();
        }
    }

    private void install(Scanner.Change change, List<Bundle> changed, List<Bundle> stale, List<Runnable> whenStarted) {
        Path file = change.file();
        Path jar = scratch.resolve("library.jar");
        try {
            Files.createDirectories(scratch);
            converter.writeLibrary(file, jar);
            Bundle bundle = context.getBundle(locationOf(file));
            try (InputStream in = Files.newInputStream(jar)) {
                if (bundle == null) {
                    bundle = context.installBundle(locationOf(file), in);
                    changed.add(bundle);
                } else {
                    whenStarted.add(updates.keepOpen(bundle));
                    changed.add(bundle);
                    stale.add(bundle);
                    // So that it starts once, after the refresh.
                    if (!Bundles.isFragment(bundle)) {
                        bundles.stopForNow(bundle);
                    }
                    bundles.update(bundle, in);
                }
            }
            stale.addAll(hostsOf(bundle));
            LOG.info("Installed {} as {}", nameOf(file), Bundles.describe(bundle));
        } catch (IOException e) {
            LOG.error(Failure.of("Cannot install " + nameOf(file), e).reason());
        } catch (BundleException e) {
            // It is tried again when a jar is taken away, which may be the one that it collides with.
            refused.add(change);
            LOG.error("Cannot install {}: {}", nameOf(file), BundleProblems.reason(e));
        } catch (Failure e) {
            LOG.error("Cannot update {}: {}", nameOf(file), e.reason());
        } finally {
            Disk.delete(jar);
        }
    }

    /** A fragment joins a host that is already resolved only when that is refreshed. */
    private List<Bundle> hostsOf(Bundle bundle) {
        List<BundleRequirement> wanted =
                bundle.adapt(BundleRevision.class).getDeclaredRequirements(BundleRevision.HOST_NAMESPACE);
        return wanted.isEmpty()
                ? List.of()
                : Stream.of(context.getBundles())
                        .filter(host -> host.getBundleId() != 0)
                        .filter(
                                host -> host
                                        .adapt(BundleRevision.class)
                                        .getDeclaredCapabilities(BundleRevision.HOST_NAMESPACE)
                                        .stream()
                                        .anyMatch(wanted.get(0)::matches))
                        .toList();
    }

    /** Requests are held for a bundle that may come back under another name. */
    private void remove(Path file, boolean mayBeRenamed, List<Runnable> whenStarted) {
        fingerprints.remove(nameOf(file));
        Bundle bundle = context.getBundle(locationOf(file));
        if (bundle != null && mayBeRenamed && Bundles.isReady(bundle)) {
            whenStarted.add(updates.keepOpen(bundle));
            // If this fails, so does the uninstalling, which reports it.
            Failure.from(() -> bundles.stopForNow(bundle));
        }
        bundles.uninstall(bundle);
    }

    private void save() {
        try {
            Disk.store(record, fingerprints);
        } catch (IOException e) {
            LOG.error("Cannot write {}: {}", record, e.toString());
        }
    }

    private List<Bundle> installed() {
        return Stream.of(context.getBundles())
                .filter(bundle -> bundle.getLocation().startsWith(LOCATION_PREFIX))
                .toList();
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static String locationOf(Path file) {
        return LOCATION_PREFIX + URLEncoder.encode(nameOf(file), UTF_8);
    }

    private static String nameIn(String location) {
        return URLDecoder.decode(location.substring(LOCATION_PREFIX.length()), UTF_8);
    }
}
