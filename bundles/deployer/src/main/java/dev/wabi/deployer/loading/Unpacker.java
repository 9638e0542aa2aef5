package dev.wabi.deployer.loading;

import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Content;
import dev.wabi.deployer.archive.JarResources;
import dev.wabi.deployer.archive.Packer;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each web bundle unpacked in {@code BUNDLE-ID/STAMP/}, where the stamp changes with the bundle and its fragments.
 * The folder gets its name only when it is whole, and is checked and used again after a restart.
 */
public final class Unpacker {
    /** The folders of one revision of a bundle. */
    public record Unpacked(Path folder) {
        public Path files() {
            return folder.resolve("files");
        }

        public Path work() {
            return folder.resolve("work");
        }

        /** Exists once the revision has served, and names the servlets that failed to load, one a line. */
        Path served() {
            return folder.resolve("served");
        }

        private Path jarResources() {
            return folder.resolve("jar-resources");
        }

        private UnpackedFiles checked() {
            return new UnpackedFiles(files(), folder.resolve("sizes.properties"));
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Unpacker.class);

    private static final String ASIDE = "aside.";
    private static final String ADOPTED = "adopted";

    private final Path root;
    private final ArchiveLimits limits;

    public Unpacker(Path root, ArchiveLimits limits) {
        this.root = root;
        this.limits = limits;
    }

    Unpacked unpack(BundleWiring wiring) throws IOException {
        Bundle bundle = wiring.getBundle();
        Unpacked unpacked = new Unpacked(folderOf(bundle).resolve(stamp(wiring)));
        if (Files.isDirectory(folderOf(bundle).resolve(ADOPTED))) {
            Files.move(folderOf(bundle).resolve(ADOPTED), unpacked.folder());
        }
        if (!Files.isDirectory(unpacked.files())) {
            delete(bundle);
            Unpacked draft = new Unpacked(folderOf(bundle).resolve("draft"));
            try (Content content = Content.withFragments(bundle, limits)) {
                Packer.unpack(content, draft.files(), limits);
                draft.checked().writeIndex(content);
            }
            Files.move(draft.folder(), unpacked.folder(), StandardCopyOption.ATOMIC_MOVE);
        } else if (!unpacked.checked().looksWhole()) {
            try (Content content = Content.withFragments(bundle, limits)) {
                unpacked.checked().repair(content);
            }
        }
        Files.createDirectories(unpacked.work());
        return unpacked;
    }

    /** Unpacks what the jars have in {@code META-INF/resources}, unless that has been done, and returns the folder. */
    Path unpackJarResources(Unpacked app, List<Path> jars) throws IOException {
        String stamp = jars.stream()
                .map(Path::toFile)
                .map(jar -> jar.getName() + " " + jar.length() + " " + jar.lastModified())
                .collect(Collectors.joining("\n"));
        Unpacked unpacked = new Unpacked(app.jarResources().resolve(Disk.digest(stamp)));
        // The index is written last, so it tells that the folder is whole.
        if (!unpacked.checked().looksWhole()) {
            Disk.delete(app.jarResources());
            try (Content content = JarResources.of(jars, limits)) {
                Packer.unpack(content, unpacked.files(), limits);
                unpacked.checked().writeIndex(content);
            }
        }
        return unpacked.files();
    }

    /** After an unclean end: has every file compared with its bundle before its app next starts. */
    public void distrustAll() throws IOException {
        for (Path ofBundle : Disk.list(root)) {
            for (Path folder : Disk.list(ofBundle)) {
                if (Files.isDirectory(new Unpacked(folder).files())) {
                    new Unpacked(folder).checked().distrust();
                    Disk.delete(new Unpacked(folder).jarResources());
                }
            }
        }
    }

    /**
     * Takes the folder of a bundle that the framework has lost or damaged out of harm's way, for the sake of what the
     * app wrote there. The result does not exist if there is no such folder.
     */
    public Path setAside(String location, long lastModified) throws IOException {
        String stamp = Disk.digest(identify(location, lastModified, true));
        Path aside = root.resolve(ASIDE + stamp);
        for (Path ofBundle : Disk.list(root)) {
            if (Files.isDirectory(ofBundle.resolve(stamp))) {
                Files.move(ofBundle.resolve(stamp), aside);
            }
        }
        return aside;
    }

    /** Gives a folder that was set aside to a new bundle with the same content. */
    public void adopt(Path aside, Bundle bundle) throws IOException {
        if (Files.isDirectory(aside)) {
            delete(bundle);
            Files.move(aside, Files.createDirectories(folderOf(bundle)).resolve(ADOPTED));
        }
    }

    public void markServed(Unpacked unpacked, Set<String> failedServlets) {
        try {
            Files.write(unpacked.served(), failedServlets);
        } catch (IOException e) {
            LOG.warn("Cannot write {}: {}", unpacked.served(), e.toString());
        }
    }

    /** The servlets that failed when the bundle last served; empty if it has never served. */
    public Optional<Set<String>> lastRun(Bundle bundle) {
        try {
            for (Path folder : Disk.list(folderOf(bundle))) {
                Path served = new Unpacked(folder).served();
                if (Files.exists(served)) {
                    return Optional.of(Set.copyOf(Files.readAllLines(served)));
                }
            }
        } catch (IOException e) {
            LOG.debug("Cannot read the folder of {}", Bundles.describe(bundle), e);
        }
        return Optional.empty();
    }

    /** A version that has served keeps its folder, in which it may have written files. */
    public void deleteUnlessServed(Bundle bundle) {
        if (lastRun(bundle).isEmpty()) {
            delete(bundle);
        }
    }

    public void delete(Bundle bundle) {
        Disk.delete(doom(bundle));
    }

    /** Does not wait for the files to go, which can be thousands. {@link #sweep} takes what a stop leaves. */
    public void deleteInBackground(Bundle bundle) {
        Path doomed = doom(bundle);
        Threads.execute(() -> Disk.delete(doomed));
    }

    /** Renames the folder, so that a crash cannot leave half an app under its proper name. */
    private Path doom(Bundle bundle) {
        Path doomed = root.resolve(bundle.getBundleId() + ".deleted." + System.nanoTime());
        return folderOf(bundle).toFile().renameTo(doomed.toFile()) ? doomed : folderOf(bundle);
    }

    /** Deletes the folders of bundles that are gone. */
    public void sweep(BundleContext context) throws IOException {
        for (Path folder : Disk.list(root)) {
            String name = String.valueOf(folder.getFileName());
            boolean inUse = name.matches("\\d{1,18}") && context.getBundle(Long.parseLong(name)) != null;
            if (!inUse && !name.startsWith(ASIDE)) {
                Disk.delete(folder);
            }
        }
    }

    private Path folderOf(Bundle bundle) {
        return root.resolve(Long.toString(bundle.getBundleId()));
    }

    private static String stamp(BundleWiring wiring) {
        StringBuilder stamp = new StringBuilder(identify(wiring.getRevision()));
        Bundles.fragments(wiring).forEach(fragment -> stamp.append(identify(fragment)));
        return Disk.digest(stamp.toString());
    }

    private static String identify(BundleRevision revision) {
        Bundle bundle = revision.getBundle();
        // What is installed by reference can change without the framework's knowledge.
        long time = bundle.getLocation().startsWith("reference:") ? System.nanoTime() : bundle.getLastModified();
        // An updated fragment stays attached in its old revision until a refresh.
        return identify(bundle.getLocation(), time, revision.equals(bundle.adapt(BundleRevision.class)));
    }

    private static String identify(String location, long time, boolean isCurrentRevision) {
        return location + " " + time + " " + isCurrentRevision + "\n";
    }
}
