package dev.wabi.jsp.taglib;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.wiring.BundleWiring;

/**
 * The tag libraries of a jar, a class folder or a bundle.
 *
 * @param jar null if they do not lie in one
 * @param files otherwise, by name, the TLDs and tag files
 */
record LibraryFiles(List<Tld> tlds, @Nullable Path jar, SortedMap<String, URL> files) {
    static final String FOLDER = "META-INF/";

    /** A jar or folder that could not be searched. */
    static LibraryFiles unreadable(String problem) {
        return new LibraryFiles(List.of(new Tld("", null, List.of(), problem)), null, Collections.emptySortedMap());
    }

    static LibraryFiles ofJar(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            List<Tld> tlds = zip.stream()
                    .filter(entry -> isTld(entry.getName()))
                    .map(entry -> Tld.read(
                            String.valueOf(jar.getFileName()), entry.getName(), () -> zip.getInputStream(entry)))
                    .toList();
            return new LibraryFiles(tlds, jar, Collections.emptySortedMap());
        }
    }

    static LibraryFiles ofFolder(Path folder) throws IOException {
        SortedMap<String, URL> files = new TreeMap<>();
        if (Files.isDirectory(folder.resolve(FOLDER))) {
            try (Stream<Path> all = Files.walk(folder.resolve(FOLDER))) {
                for (Path file : all.filter(Files::isRegularFile).toList()) {
                    String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
                    if (belongs(name)) {
                        files.put(name, file.toUri().toURL());
                    }
                }
            }
        }
        return of(folder.toString(), files);
    }

    static LibraryFiles ofBundle(BundleWiring wiring) {
        SortedMap<String, URL> files = new TreeMap<>();
        Collection<String> names = wiring.listResources(
                FOLDER, "*", BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE);
        for (String name : Objects.requireNonNullElse(names, List.<String>of())) {
            ClassLoader loader = belongs(name) ? wiring.getClassLoader() : null;
            URL url = loader == null ? null : loader.getResource(name);
            if (url != null) {
                files.put(name, url);
            }
        }
        return of(wiring.getBundle().toString(), files);
    }

    private static LibraryFiles of(String owner, SortedMap<String, URL> files) {
        List<Tld> tlds = files.entrySet().stream()
                .filter(file -> isTld(file.getKey()))
                .map(file -> Tld.read(owner, file.getKey(), () -> Tld.open(file.getValue())))
                .toList();
        return new LibraryFiles(tlds, null, files);
    }

    boolean isWhole() {
        return tlds.stream().allMatch(tld -> tld.problem() == null);
    }

    private static boolean isTld(String name) {
        return name.startsWith(FOLDER) && name.endsWith(".tld");
    }

    private static boolean belongs(String name) {
        return isTld(name) || (name.startsWith(FOLDER + "tags/") && !name.endsWith("/"));
    }

    /** Jasper reads packaged tag files from jars only, so what lies elsewhere is packed into the given file. */
    Optional<TldLocation> find(String uri, Path spareJar) {
        return tlds.stream()
                .filter(tld -> uri.equals(tld.uri()))
                .findFirst()
                .map(tld -> TldLocation.inJar(jar != null ? jar : pack(spareJar), tld.path()));
    }

    private Path pack(Path target) {
        try {
            Files.createDirectories(requireNonNull(target.getParent()));
            Files.deleteIfExists(target);
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(target))) {
                for (Map.Entry<String, URL> file : files.entrySet()) {
                    zip.putNextEntry(new ZipEntry(file.getKey()));
                    try (InputStream in = Tld.open(file.getValue())) {
                        in.transferTo(zip);
                    }
                }
            }
            return target;
        } catch (IOException e) {
            throw new UncheckedIOException("A tag library cannot be copied to " + target, e);
        }
    }
}
