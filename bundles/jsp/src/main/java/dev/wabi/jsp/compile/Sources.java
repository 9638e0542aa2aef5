package dev.wabi.jsp.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.jsp.taglib.TagLibraries;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one translation reads, noted with its checksum for the page or tag file being compiled and for those
 * that wait for it. Content decides whether a class is current, since dates change with every copy.
 */
final class Sources {
    private static final String FILE = "file:";
    private static final String CLASS = "class:";
    private static final String TAGLIB = "taglib:";
    private static final String OUTPUT = "output:";
    private static final String SETTINGS = "settings:";
    private static final String ABSENT = "absent";

    private final Deque<Map<String, String>> compiling = new ArrayDeque<>();
    private final Map<Path, Watch.State> watched = new HashMap<>();
    private final ClassFiles classes;
    private final ServletContext context;
    private final TagLibraries libraries;
    private final Path output;
    private final String settings;
    private final @Nullable Path watchedRoot;

    Sources(
            AppDefinition app,
            ServletContext context,
            TagLibraries libraries,
            Path output,
            String settings,
            @Nullable Path watchedRoot) {
        this.classes = new ClassFiles(app);
        this.context = context;
        this.libraries = libraries;
        this.output = output;
        this.settings = settings;
        this.watchedRoot = watchedRoot;
    }

    Watch watch() {
        return new Watch(watched);
    }

    @Nullable
    URL locate(String path) throws MalformedURLException {
        return context.getResource(path);
    }

    @Nullable
    Set<?> list(String folder) {
        return context.getResourcePaths(folder);
    }

    @Nullable
    InputStream openFile(String path) {
        byte[] content = read(FILE + path);
        return content == null ? null : new ByteArrayInputStream(content);
    }

    @Nullable
    InputStream openClass(String resource) {
        InputStream ofJdk = ClassLoader.getPlatformClassLoader().getResourceAsStream(resource);
        if (ofJdk != null) {
            return ofJdk;
        }
        // The compiler tries each name in each package, and its misses are not worth noting.
        byte[] content = classes.read(resource);
        if (content == null) {
            return null;
        }
        note(CLASS + resource, content);
        return new ByteArrayInputStream(content);
    }

    @Nullable
    TldLocation tagLibrary(String uri) {
        TldLocation location = libraries.find(uri);
        note(TAGLIB + uri, describe(location));
        return location;
    }

    void begin() {
        compiling.push(new HashMap<>());
        read(SETTINGS);
    }

    /** Ends a compilation, and gives the checksums of what it read and wrote. */
    Map<String, String> end(Path classFile) {
        read(OUTPUT + output.relativize(classFile));
        return compiling.pop();
    }

    boolean match(Map<String, String> checksums) {
        return checksums.entrySet().stream()
                .allMatch(source -> source.getValue().equals(checksum(read(source.getKey()))));
    }

    private byte @Nullable [] read(String key) {
        String kind = key.substring(0, key.indexOf(':') + 1);
        String name = key.substring(kind.length());
        try {
            byte[] content = switch (kind) {
                case FILE -> readFile(name);
                case CLASS -> classes.read(name);
                case TAGLIB -> describe(libraries.find(name));
                case OUTPUT -> Files.exists(output.resolve(name)) ? Files.readAllBytes(output.resolve(name)) : null;
                case SETTINGS -> settings.getBytes(UTF_8);
                default -> null;
            };
            note(key, content);
            return content;
        } catch (IOException e) {
            throw new UncheckedIOException(name + " cannot be read", e);
        }
    }

    private byte @Nullable [] readFile(String path) throws IOException {
        // Jasper looks for its plug-in list on behalf of every page, and hardly an app has one.
        if (watchedRoot != null && !path.equals("/WEB-INF/tagPlugins.xml")) {
            // Before the read, so that an edit during the translation counts as a change.
            watched.computeIfAbsent(watchedRoot.resolve(path.replaceFirst("^/+", "")), Watch.State::of);
        }
        try (InputStream in = context.getResourceAsStream(path)) {
            return in == null ? null : in.readAllBytes();
        }
    }

    private static byte @Nullable [] describe(@Nullable TldLocation location) {
        return location == null ? null : location.identity().getBytes(UTF_8);
    }

    private void note(String key, byte @Nullable [] content) {
        String checksum = checksum(content);
        // Jasper reads a page several times. The first reading counts, but the last version of a class that it wrote.
        boolean lastCounts = key.startsWith(OUTPUT);
        compiling.forEach(noted -> noted.merge(key, checksum, (first, last) -> lastCounts ? last : first));
    }

    private static String checksum(byte @Nullable [] content) {
        if (content == null) {
            return ABSENT;
        }
        CRC32 crc = new CRC32();
        crc.update(content);
        return content.length + "-" + Long.toHexString(crc.getValue());
    }
}
