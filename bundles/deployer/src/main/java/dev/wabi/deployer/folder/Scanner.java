package dev.wabi.deployer.folder;

import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.archive.FolderContent;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells which entries of the deploy folder have changed and are no longer being written. */
public final class Scanner {
    /** @param fingerprint null if the file is gone */
    record Change(Path file, @Nullable String fingerprint) {}

    /** How long a folder, or the absence of a file, must stay as it is. A file is often deleted to be copied anew. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    /** How long a part of an archive may lie still before it is reported as broken. */
    private static final Duration STALLED = Duration.ofSeconds(10);

    private static final String ABSENT = "absent";
    private static final int UNDECODED = 0xFFFD;
    private static final Logger LOG = LoggerFactory.getLogger(Scanner.class);

    private record Sighting(String stamp, long since, boolean reported) {}

    private final Path folder;
    private final ArchiveLimits limits;
    private final boolean reload;
    private final LongSupplier nanoTime;
    private final Set<Path> unusable = new HashSet<>();
    private final Map<Path, Sighting> sightings = new ConcurrentHashMap<>();

    public Scanner(Path folder, ArchiveLimits limits, boolean reload, LongSupplier nanoTime) {
        this.folder = folder;
        this.limits = limits;
        this.reload = reload;
        this.nanoTime = nanoTime;
    }

    /**
     * @param known the files that are deployed, wherever they lie
     * @param atStart whether to report everything, without waiting for it to settle
     */
    List<Change> scan(Set<Path> known, boolean atStart) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IOException(folder + " is missing");
        }
        SortedSet<Path> files = new TreeSet<>(known);
        for (Path file : Disk.list(folder)) {
            if (!known.contains(file) && isDeployable(file) && hasUsableName(file)) {
                files.add(file);
            }
        }
        sightings.keySet().retainAll(atStart ? Set.of() : files);
        List<Change> changes = new ArrayList<>();
        for (Path file : files) {
            Optional.ofNullable(look(file, known.contains(file), atStart)).ifPresent(changes::add);
        }
        return changes;
    }

    boolean isWaiting() {
        for (Sighting sighting : sightings.values()) {
            if (!sighting.reported()) {
                return true;
            }
        }
        return false;
    }

    /** Has the file reported again. */
    void forget(Path file) {
        sightings.put(file, new Sighting("", 0, false));
    }

    /** Whether a name survives as text, which outside a UTF-8 locale not every name does. */
    static boolean canName(Path folder, String name) {
        try {
            return folder.resolve(name).toString().indexOf(UNDECODED) < 0;
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private boolean hasUsableName(Path file) {
        boolean usable = canName(folder, String.valueOf(file.getFileName()));
        if (!usable && unusable.add(file)) {
            LOG.error(
                    "{} is ignored, since its name cannot be read in this locale. Run Wabi with LC_ALL=C.UTF-8", file);
        }
        return usable;
    }

    static boolean hasExtension(Path file, String extension) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(extension);
    }

    private @Nullable Change look(Path file, boolean known, boolean atStart) {
        boolean isFolder = Files.isDirectory(file);
        Sighting before = sightings.get(file);
        if (isFolder && known && !reload && !atStart && (before == null || before.reported())) {
            return null;
        }
        String stamp = isFolder ? folderStamp(file, known || atStart) : fileStamp(file);
        long now = nanoTime.getAsLong();
        Sighting sighting = before != null && before.stamp().equals(stamp) ? before : new Sighting(stamp, now, false);
        sightings.put(file, sighting);
        if (sighting.reported()) {
            return null;
        }
        Duration still = Duration.ofNanos(now - sighting.since());
        boolean absent = stamp.equals(ABSENT);
        if (!atStart && (absent || isFolder) && still.compareTo(QUIET) < 0) {
            return null;
        }
        String fingerprint = absent ? null : isFolder && (known || atStart) ? stamp : Fingerprints.of(file, limits);
        if (!atStart && fingerprint != null && !Fingerprints.isWhole(fingerprint) && still.compareTo(STALLED) < 0) {
            return null;
        }
        sightings.put(file, new Sighting(isFolder && fingerprint != null ? fingerprint : stamp, now, true));
        return new Change(file, fingerprint);
    }

    /** A new folder must be at rest as a whole; in a deployed one only the code counts. */
    private String folderStamp(Path file, boolean deployed) {
        try {
            return deployed
                    ? Fingerprints.of(file, limits)
                    : new FolderContent(file, List.of(""), limits).digest(name -> true);
        } catch (IOException e) {
            return e.toString();
        }
    }

    private static String fileStamp(Path file) {
        try {
            // The time of the last change of status cannot be forged by a copy that keeps size and time.
            Map<String, Object> facts = Files.readAttributes(
                    file,
                    file.getFileSystem().supportedFileAttributeViews().contains("unix")
                            ? "unix:size,lastModifiedTime,fileKey,ctime"
                            : "size,lastModifiedTime,fileKey,creationTime");
            // As numbers, which spares each scan the formatting of two dates for each file.
            StringBuilder stamp = new StringBuilder();
            for (Object fact : facts.values()) {
                stamp.append(fact instanceof FileTime time ? time.to(TimeUnit.NANOSECONDS) : fact)
                        .append(' ');
            }
            return stamp.toString();
        } catch (NoSuchFileException e) {
            return ABSENT;
        } catch (IOException e) {
            return e.toString();
        }
    }

    private static boolean isDeployable(Path file) {
        String name = String.valueOf(file.getFileName());
        boolean isArchive = (hasExtension(file, ".war") || hasExtension(file, ".jar")) && Files.isRegularFile(file);
        // Unzipping on macOS and mounting a volume leave these two behind.
        boolean isLitter = name.equals("__MACOSX") || name.equals("lost+found");
        return !name.startsWith(".") && !isLitter && (isArchive || Files.isDirectory(file));
    }
}
