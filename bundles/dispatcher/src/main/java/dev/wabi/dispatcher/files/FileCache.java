package dev.wabi.dispatcher.files;

import dev.wabi.dispatcher.context.Links;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps small files in memory, up to a budget. Each use asks the file system once, so a change shows at once. */
public final class FileCache {
    /** Beyond this, sending from the file without a copy is cheaper. */
    static final int LARGEST_FILE = 128 * 1024;

    private static final int ENTRY_OVERHEAD = 512;

    /** A file this fresh could be written again without its time changing. */
    private static final long SETTLE_MILLIS = 2000;

    private final Map<Path, Entry> entries = new ConcurrentHashMap<>();
    private final long budget;
    private long used;

    public FileCache(long budget) {
        this.budget = budget;
    }

    /**
     * Returns null for a folder, and for a file behind a link, or under another spelling of its name.
     *
     * @param mayFollow makes an exception of such a file; it is asked at each use
     */
    @Nullable
    StaticFile get(Path file, Links links, Predicate<Path> mayFollow) throws IOException {
        BasicFileAttributes now;
        try {
            now = Files.readAttributes(file, BasicFileAttributes.class);
        } catch (FileSystemException noSuchName) {
            return null;
        }
        Entry known = entries.get(file);
        if (known != null && known.describes(now)) {
            return known.direct() || mayFollow.test(file) ? known.file() : null;
        }
        // Any other failure, such as a lack of file descriptors, is the server's, and must not pass for a 404.
        try {
            if (!now.isRegularFile()) {
                return null;
            }
            boolean direct = links.isDirect(file);
            return direct || mayFollow.test(file) ? load(file, now, direct) : null;
        } catch (NoSuchFileException | AccessDeniedException goneOrForbidden) {
            return null;
        }
    }

    /** Frees the files of an app that has stopped. */
    public synchronized void forget(Path root) {
        entries.keySet().stream().filter(file -> file.startsWith(root)).toList().forEach(this::evict);
    }

    synchronized long used() {
        return used;
    }

    private StaticFile load(Path file, BasicFileAttributes attributes, boolean direct) throws IOException {
        long modified = attributes.lastModifiedTime().toMillis();
        boolean small = attributes.size() <= LARGEST_FILE;
        StaticFile loaded = small
                ? StaticFile.inMemory(Files.readAllBytes(file), modified)
                : StaticFile.of(attributes.size(), modified, new StaticFile.OnDisk(file));
        if (Math.abs(System.currentTimeMillis() - modified) > SETTLE_MILLIS) {
            keep(
                    file,
                    new Entry(
                            loaded,
                            attributes.lastModifiedTime(),
                            attributes.fileKey(),
                            direct,
                            ENTRY_OVERHEAD + (small ? loaded.length() : 0)));
        }
        return loaded;
    }

    /** Makes room by dropping arbitrary entries, which costs a hit nothing and is soon put right for busy files. */
    private synchronized void keep(Path file, Entry entry) {
        evict(file);
        if (entry.weight() > budget) {
            return;
        }
        for (Iterator<Path> others = entries.keySet().iterator(); used + entry.weight() > budget; ) {
            evict(others.next());
        }
        entries.put(file, entry);
        used += entry.weight();
    }

    private void evict(Path file) {
        Entry gone = entries.remove(file);
        used -= gone == null ? 0 : gone.weight();
    }

    private record Entry(
            StaticFile file, FileTime modified, @Nullable Object identity, boolean direct, long weight) {
        boolean describes(BasicFileAttributes now) {
            return now.size() == file.length()
                    && now.lastModifiedTime().equals(modified)
                    && Objects.equals(now.fileKey(), identity);
        }
    }
}
