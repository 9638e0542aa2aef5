package dev.wabi.jsp.taglib;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.config.ContextPaths;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The taglib map of one app (JSP.7.3): web.xml first, then WEB-INF, the class path, and other bundles. */
public final class TagLibraries {
    private static final Logger LOG = LoggerFactory.getLogger(TagLibraries.class);
    private static final Set<String> NOT_SEARCHED = Set.of("/WEB-INF/classes/", "/WEB-INF/lib/", "/WEB-INF/tags/");

    /** Ends the search in a folder that links to itself. */
    private static final int MAX_FOLDER_DEPTH = 16;

    private final AppDefinition app;
    private final BundleLibraries bundles;
    private volatile List<Tld> inWebInf;
    private volatile List<LibraryFiles> onClassPath;

    public TagLibraries(AppDefinition app, BundleLibraries bundles) {
        this.app = app;
        this.bundles = bundles;
        inWebInf = searchWebInf();
        onClassPath = searchClassPath();
        problems().forEach(LOG::warn);
    }

    /** Why descriptors that the app can see are not in the map. */
    public List<String> problems() {
        return Stream.of(inWebInf.stream(), tldsOf(onClassPath), tldsOf(bundles.importedBy(app.bundle())))
                .flatMap(tlds -> tlds)
                .flatMap(tld -> Stream.ofNullable(tld.problem()))
                .toList();
    }

    /** The listener classes that the libraries declare (JSP.7.1.9); of another bundle's, those that the app imports. */
    public List<String> listeners() {
        Stream<String> own =
                Stream.concat(inWebInf.stream(), tldsOf(onClassPath)).flatMap(tld -> tld.listeners().stream());
        Stream<String> imported = tldsOf(bundles.importedBy(app.bundle()))
                .flatMap(tld -> tld.listeners().stream())
                .filter(name -> app.classLoader().getResource(name.replace('.', '/') + ".class") != null);
        return Stream.concat(own, imported).toList();
    }

    /** Null if the URI is not in the map, in which case Jasper tries it as a path. */
    public @Nullable TldLocation find(String uri) {
        String declared = app.descriptor().jsp().taglibs().get(uri);
        if (declared != null) {
            return declared(rooted(declared));
        }
        boolean absolute = uri.contains(":");
        return own(uri).or(() -> searchAgain(uri))
                .or(() -> packaged(bundles.importedBy(app.bundle()), uri))
                .or(() -> absolute ? packaged(bundles.installed(), uri) : Optional.empty())
                .orElse(null);
    }

    private Optional<TldLocation> own(String uri) {
        return among(inWebInf, uri).or(() -> packaged(onClassPath, uri));
    }

    /** A descriptor may have been added, or have been unreadable for a while, as when file descriptors ran out. */
    private Optional<TldLocation> searchAgain(String uri) {
        inWebInf = searchWebInf();
        if (!onClassPath.stream().allMatch(LibraryFiles::isWhole)) {
            onClassPath = searchClassPath();
        }
        return own(uri);
    }

    private static String rooted(String location) {
        String path = location.startsWith("/") ? location : "/WEB-INF/" + location;
        return Path.of(path).normalize().toString().replace(File.separatorChar, '/');
    }

    private TldLocation declared(String path) {
        Path root = app.resources().root();
        return path.endsWith(".jar") && root != null
                ? TldLocation.inJar(root.resolve(path.substring(1)), "META-INF/taglib.tld")
                : TldLocation.inApp(path);
    }

    private static Optional<TldLocation> among(List<Tld> tlds, String uri) {
        return tlds.stream().filter(tld -> uri.equals(tld.uri())).findFirst().map(tld -> TldLocation.inApp(tld.path()));
    }

    private Optional<TldLocation> packaged(List<LibraryFiles> candidates, String uri) {
        Path spareJar = app.workFolder().resolve("jsp/taglibs/" + UUID.nameUUIDFromBytes(uri.getBytes(UTF_8)) + ".jar");
        return candidates.stream()
                .flatMap(files -> files.find(uri, spareJar).stream())
                .findFirst();
    }

    private static Stream<Tld> tldsOf(List<LibraryFiles> libraries) {
        return libraries.stream().flatMap(files -> files.tlds().stream());
    }

    private List<Tld> searchWebInf() {
        Set<String> paths = new TreeSet<>();
        collectTlds("/WEB-INF/", MAX_FOLDER_DEPTH, paths);
        app.descriptor().jsp().taglibs().values().stream()
                .map(TagLibraries::rooted)
                .filter(path -> !path.endsWith(".jar"))
                .forEach(paths::add);
        List<Tld> tlds = new ArrayList<>();
        for (String path : paths) {
            URL url = app.resources().find(path);
            if (url != null) {
                tlds.add(Tld.read(ContextPaths.display(app.contextPath()), path, () -> Tld.open(url)));
            }
        }
        return tlds;
    }

    private void collectTlds(String folder, int depthLeft, Set<String> found) {
        for (String path : app.resources().list(folder)) {
            if (path.endsWith(".tld")) {
                found.add(path);
            } else if (path.endsWith("/") && depthLeft > 0 && !NOT_SEARCHED.contains(path)) {
                collectTlds(path, depthLeft - 1, found);
            }
        }
    }

    /** The app's own entries, then those of its loader's parents, such as the base folder's lib/. */
    private List<URL> classPath() {
        List<URL> urls = new ArrayList<>();
        for (ClassLoader next = app.classLoader(); next instanceof URLClassLoader loader; next = next.getParent()) {
            urls.addAll(List.of(loader.getURLs()));
        }
        return urls;
    }

    private List<LibraryFiles> searchClassPath() {
        List<LibraryFiles> found = new ArrayList<>();
        for (URL url : classPath()) {
            try {
                Path entry = Path.of(url.toURI());
                if (Files.isDirectory(entry)) {
                    found.add(LibraryFiles.ofFolder(entry));
                } else if (Files.exists(entry) && entry.toString().endsWith(".jar")) {
                    found.add(LibraryFiles.ofJar(entry));
                }
            } catch (IOException | UncheckedIOException | URISyntaxException | IllegalArgumentException e) {
                found.add(LibraryFiles.unreadable(url + " cannot be searched for tag libraries: " + e));
            }
        }
        found.removeIf(files -> files.tlds().isEmpty());
        return found;
    }
}
