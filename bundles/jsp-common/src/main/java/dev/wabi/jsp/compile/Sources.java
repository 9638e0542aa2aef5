package dev.wabi.jsp.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.jsp.compile.WatchedFiles.FileState;
import dev.wabi.jsp.taglib.TagLibraries;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one translation reads, noted with its checksum for the page or tag file being compiled and for those
 * that wait for it. Content decides whether a class is current, since dates change with every copy.
 */
public final class Sources {
    private static final String FILE = "file:";
    private static final String CLASS = "class:";
    private static final String TAGLIB = "taglib:";
    private static final String SETTINGS = "settings:";
    private static final String ABSENT = "absent";

    private final Deque<Map<String, String>> stamps = new ArrayDeque<>();

    /** Jasper reads a page several times. The first reading counts, so an edit in between is a change. */
    private final Map<String, String> firstChecksums = new HashMap<>();

    private final Map<Path, FileState> watched = new HashMap<>();
    private final Set<String> unknownUris = new LinkedHashSet<>();
    private final PageClassPath classPath;
    private final ServletContext context;
    private final TagLibraries libraries;
    private final String settings;
    private final @Nullable Path watchedRoot;
    private @Nullable IOException failure;

    Sources(
            AppDefinition app,
            ServletContext context,
            TagLibraries libraries,
            String settings,
            @Nullable Path watchedRoot) {
        this.classPath = new PageClassPath(app);
        this.context = context;
        this.libraries = libraries;
        this.settings = settings;
        this.watchedRoot = watchedRoot;
    }

    public @Nullable URL locate(String path) throws MalformedURLException {
        return context.getResource(path);
    }

    public @Nullable Set<?> list(String folder) {
        return context.getResourcePaths(folder);
    }

    public @Nullable InputStream openFile(String path) {
        byte[] content = read(FILE + path);
        noteReading(FILE + path, content);
        return content == null ? null : new ByteArrayInputStream(content);
    }

    public @Nullable TldLocation tagLibrary(String uri) {
        TldLocation location = libraries.find(uri);
        noteReading(TAGLIB + uri, describe(location));
        if (location == null) {
            unknownUris.add(uri);
        }
        return location;
    }

    byte @Nullable [] readClass(String className) {
        String resource = className.replace('.', '/') + ".class";
        try (InputStream ofJdk = ClassLoader.getPlatformClassLoader().getResourceAsStream(resource)) {
            if (ofJdk != null) {
                return ofJdk.readAllBytes();
            }
        } catch (IOException e) {
            throw failed(resource, e);
        }
        byte[] content = read(CLASS + resource);
        // The compiler tries each name in each package, and its misses are not worth noting.
        if (content != null) {
            noteReading(CLASS + resource, content);
        }
        return content;
    }

    WatchedFiles watchedFiles() {
        return new WatchedFiles(watched);
    }

    /** The URIs that were asked for and are not in the taglib map. */
    Set<String> unknownUris() {
        return unknownUris;
    }

    /** Starts a stamp, which is filled until {@link #end}. */
    Map<String, String> begin() {
        Map<String, String> stamp = new HashMap<>();
        stamps.push(stamp);
        note(SETTINGS, checksumOf(SETTINGS));
        return stamp;
    }

    void end() {
        stamps.pop();
    }

    void note(String key, String checksum) {
        stamps.forEach(stamp -> stamp.put(key, checksum));
    }

    String checksumOf(String key) {
        return firstChecksums.computeIfAbsent(key, unread -> checksum(read(key)));
    }

    /** An engine may take a file that could not be read for one that is not there, and must not succeed by that. */
    void rethrowFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    private void noteReading(String key, byte @Nullable [] content) {
        note(key, firstChecksums.computeIfAbsent(key, unread -> checksum(content)));
    }

    private byte @Nullable [] read(String key) {
        String kind = key.substring(0, key.indexOf(':') + 1);
        String name = key.substring(kind.length());
        try {
            return switch (kind) {
                case FILE -> readFile(name);
                case CLASS -> classPath.read(name);
                case TAGLIB -> describe(libraries.find(name));
                case SETTINGS -> settings.getBytes(UTF_8);
                default -> null;
            };
        } catch (IOException e) {
            throw failed(name, e);
        }
    }

    private UncheckedIOException failed(String name, IOException cause) {
        failure = cause;
        return new UncheckedIOException(name + " cannot be read", cause);
    }

    private byte @Nullable [] readFile(String path) throws IOException {
        // Jasper looks for its plug-in list on behalf of every page, and hardly an app has one.
        if (watchedRoot != null && !path.equals("/WEB-INF/tagPlugins.xml")) {
            // Before the read, so that an edit during the translation counts as a change.
            watched.computeIfAbsent(watchedRoot.resolve(path.replaceFirst("^/+", "")), FileState::of);
        }
        // Not getResourceAsStream, which gives null for an unreadable file as for a missing one.
        URL url = context.getResource(path.startsWith("/") ? path : "/" + path);
        if (url == null || url.getPath().endsWith("/")) {
            return null;
        }
        try (InputStream in = url.openStream()) {
            return in.readAllBytes();
        }
    }

    private static byte @Nullable [] describe(@Nullable TldLocation location) {
        return location == null ? null : location.identity().getBytes(UTF_8);
    }

    static String checksum(byte @Nullable [] content) {
        if (content == null) {
            return ABSENT;
        }
        CRC32 crc = new CRC32();
        crc.update(content);
        return content.length + "-" + Long.toHexString(crc.getValue());
    }
}
