package dev.wabi.deployer.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** File operations that leave either the old state or the new one. */
public final class Disk {
    private static final Logger LOG = LoggerFactory.getLogger(Disk.class);
    private static final String FORMAT_KEY = "format";
    private static final String FORMAT = "1";

    /** A file is not as Wabi wrote it. */
    public static final class DamagedException extends IOException {
        private static final long serialVersionUID = 1L;

        public DamagedException(Path file) {
            super(file + " is damaged");
        }
    }

    private Disk() {}

    /** The entries of a folder by name; none if it is not there. */
    public static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        List<Path> sorted = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            entries.forEach(sorted::add);
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getMessage(), e);
        }
        Collections.sort(sorted);
        return sorted;
    }

    /** Deletes a file or a tree, without following links. What cannot be deleted is logged. */
    public static void delete(Path path) {
        try {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                list(path).forEach(Disk::delete);
            }
            Files.deleteIfExists(path);
        } catch (NoSuchFileException e) {
            // Someone else was quicker.
        } catch (IOException e) {
            LOG.warn("Cannot delete {}: {}", path, e.toString());
        }
    }

    /** Reads what {@link #store} wrote; nothing if the file is not there. */
    public static Map<String, String> load(Path file) throws IOException {
        Properties stored = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            stored.load(in);
        } catch (NoSuchFileException e) {
            return Map.of();
        } catch (IllegalArgumentException e) {
            throw new DamagedException(file);
        }
        Object format = stored.remove(FORMAT_KEY);
        if (format == null) {
            throw new DamagedException(file);
        }
        if (!FORMAT.equals(format)) {
            throw new IOException(file + " has format " + format + ", and this Wabi reads format " + FORMAT);
        }
        Map<String, String> values = new TreeMap<>();
        stored.forEach((key, value) -> values.put((String) key, (String) value));
        return values;
    }

    /** When this returns, the file and its folder's entry outlast a power cut. */
    public static void store(Path file, Map<String, String> values) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".part");
        storeWithoutSync(draft, values);
        sync(draft);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        sync(file.resolveSibling("."));
    }

    /** For what can be lost, or made again. */
    public static void storeWithoutSync(Path file, Map<String, String> values) throws IOException {
        Properties stored = new Properties();
        stored.putAll(values);
        stored.setProperty(FORMAT_KEY, FORMAT);
        Files.createDirectories(file.getParent());
        try (OutputStream out = new FileOutputStream(file.toFile())) {
            stored.store(out, null);
        }
    }

    /** Forces a file's content, or a folder's entries, to the disk. Not every system lets a folder be opened. */
    public static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException e) {
            if (!Files.isDirectory(path)) {
                throw e;
            }
            LOG.debug("Cannot sync {}", path, e);
        }
    }

    /** The JDK has no type for this, and passes on the system's words for ENOSPC and EDQUOT. */
    public static boolean isFull(IOException e) {
        String message = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
        return Stream.of("no space left", "not enough space", "quota exceeded").anyMatch(message::contains);
    }

    /** A short text that differs when the input does. */
    public static String digest(byte[] bytes) {
        // Two checksums, because MessageDigest would load the security providers at each start of the server.
        CRC32 first = new CRC32();
        CRC32C second = new CRC32C();
        first.update(bytes);
        second.update(bytes);
        return HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
    }

    public static String digest(String text) {
        return digest(text.getBytes(UTF_8));
    }
}
