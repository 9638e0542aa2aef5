package dev.wabi.deployer.archive;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * One folder or jar of a class path. As on Tomcat, a jar is only its files: its Class-Path, its index and its seals
 * have no effect here.
 */
public final class ClassPathEntry implements Closeable {
    private static final int MAX_FILE_BYTES = 16 << 20;

    private final Path path;
    private final URL url;
    private final @Nullable JarFile jar;
    private volatile boolean closed;

    /** @param signers null unless the jar is signed and was opened to verify that */
    @SuppressWarnings("ArrayRecordComponent")
    public record Bytes(byte[] content, CodeSigner @Nullable [] signers) {}

    private ClassPathEntry(Path path, @Nullable JarFile jar) throws IOException {
        this.path = path;
        this.url = urlOf(path);
        this.jar = jar;
    }

    /** What is no file counts as a folder, which need not exist yet. */
    public static ClassPathEntry open(Path path, boolean verify) throws IOException {
        return new ClassPathEntry(
                path,
                Files.isRegularFile(path)
                        ? new JarFile(path.toFile(), verify, ZipFile.OPEN_READ, JarFile.runtimeVersion())
                        : null);
    }

    private static URL urlOf(Path path) throws IOException {
        String uri = path.toUri().toString();
        return URI.create(uri.endsWith("/") || Files.isRegularFile(path) ? uri : uri + "/")
                .toURL();
    }

    public Path path() {
        return path;
    }

    public URL url() {
        return url;
    }

    public boolean isJar() {
        return jar != null;
    }

    /** The names of the files. */
    public List<String> names() throws IOException {
        if (jar != null) {
            return jar.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(ZipEntry::getName)
                    .toList();
        }
        return List.copyOf(new FolderContent(path, List.of(""), ArchiveLimits.NONE).names());
    }

    public @Nullable Bytes read(String name) throws IOException {
        if (jar == null) {
            Path file = file(name);
            return file == null || Files.isDirectory(file)
                    ? null
                    : new Bytes(bounded(Files.newInputStream(file), name), null);
        }
        JarEntry entry = entry(jar, name);
        // The signers are known only once the entry has been read.
        return entry == null ? null : new Bytes(bounded(jar.getInputStream(entry), name), entry.getCodeSigners());
    }

    public @Nullable URL find(String name) {
        try {
            if (jar == null) {
                Path file = file(name);
                if (file == null) {
                    return null;
                }
                // A folder's URL ends as its name did, since callers append to it.
                String uri = file.toUri().toString();
                boolean slash = name.isEmpty() || name.endsWith("/");
                return URI.create(slash || !uri.endsWith("/") ? uri : uri.substring(0, uri.length() - 1))
                        .toURL();
            }
            JarEntry entry = entry(jar, name);
            if (entry == null) {
                return null;
            }
            String real = entry.isDirectory() ? name : entry.getRealName();
            return URI.create("jar:" + url + "!" + new URI(null, null, "/" + real, null).toASCIIString())
                    .toURL();
        } catch (MalformedURLException | URISyntaxException e) {
            return null;
        }
    }

    /** Null for a folder, and if the jar has none that can be read. */
    public @Nullable Manifest manifest() {
        try {
            return jar == null ? null : jar.getManifest();
        } catch (IOException e) {
            return null;
        }
    }

    /** The threads that a stopped app leaves behind still ask. */
    private static @Nullable JarEntry entry(JarFile jar, String name) {
        try {
            return jar.getJarEntry(name);
        } catch (IllegalStateException closed) {
            return null;
        }
    }

    /** Tomcat lets a name such as {@code ../web.xml} lead from WEB-INF/classes to any file of the app. */
    private @Nullable Path file(String name) {
        try {
            Path file = path.resolve("./" + name).normalize();
            Path bound =
                    path.endsWith(WarClassPath.CLASSES) ? path.resolve("../..").normalize() : path;
            return !closed && file.startsWith(bound) && file.toFile().exists() ? file : null;
        } catch (InvalidPathException e) {
            return null;
        }
    }

    private static byte[] bounded(InputStream stream, String name) throws IOException {
        try (InputStream in = stream) {
            // Both kinds of stream know their size, which spares a copy.
            byte[] start = new byte[Math.min(Math.max(in.available(), 0), MAX_FILE_BYTES)];
            int length = in.readNBytes(start, 0, start.length);
            if (in.read() >= 0) {
                throw new IOException(name + " is larger than it claims, or than " + MAX_FILE_BYTES + " bytes");
            }
            return length == start.length ? start : Arrays.copyOf(start, length);
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        if (jar != null) {
            jar.close();
        }
    }
}
