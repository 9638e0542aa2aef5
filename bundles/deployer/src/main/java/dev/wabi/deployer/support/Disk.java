package dev.wabi.deployer.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** File operations that leave either the old state or the new one. */
public final class Disk {
    private static final Logger LOG = LoggerFactory.getLogger(Disk.class);
    private static final String FORMAT_KEY = "format";
    private static final String FORMAT = "1";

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
            throw new IOException(file + " is damaged", e);
        }
        Object format = stored.remove(FORMAT_KEY);
        if (!FORMAT.equals(format)) {
            throw new IOException(file + " has format " + format + ", and this Wabi reads format " + FORMAT);
        }
        Map<String, String> values = new TreeMap<>();
        stored.forEach((key, value) -> values.put((String) key, (String) value));
        return values;
    }

    public static void store(Path file, Map<String, String> values) throws IOException {
        Properties stored = new Properties();
        stored.putAll(values);
        stored.setProperty(FORMAT_KEY, FORMAT);
        Path draft = file.resolveSibling(file.getFileName() + ".part");
        Files.createDirectories(file.getParent());
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            stored.store(out, null);
            out.getFD().sync();
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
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
