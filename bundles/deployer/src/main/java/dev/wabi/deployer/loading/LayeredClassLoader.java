package dev.wabi.deployer.loading;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks in the libraries that overrule its class path, then in that, then in the libraries that it may overrule. */
class LayeredClassLoader extends ClassPathLoader {
    static {
        registerAsParallelCapable();
    }

    private final List<Library> before;
    private final List<Library> after;

    /**
     * @param parent is never asked. Scanners walk it to find jars, and ServiceLoader to find the providers in JDK
     *     modules such as jdk.random
     */
    LayeredClassLoader(
            String name, List<Path> classPath, List<Library> before, List<Library> after, ClassLoader parent) {
        super(name, classPath, parent);
        this.before = List.copyOf(before);
        this.after = List.copyOf(after);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String packageName = name.substring(0, Math.max(name.lastIndexOf('.'), 0));
        Class<?> found = classIn(before, packageName, name);
        if (found != null) {
            return found;
        }
        try {
            return loadOwnClass(name);
        } catch (ClassNotFoundException notOwn) {
            found = classIn(after, packageName, name);
            // Java agents put the classes that they weave in on the boot class path.
            return found != null ? found : getPlatformClassLoader().loadClass(name);
        }
    }

    Class<?> loadOwnClass(String name) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    public @Nullable URL getResource(String name) {
        String path = normalise(name);
        URL found = resourceIn(before, path);
        found = found != null ? found : ownResource(path);
        return found != null ? found : resourceIn(after, path);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        String path = normalise(name);
        Map<String, URL> found = new LinkedHashMap<>();
        Stream.of(resourcesIn(before, path), ownResources(path), resourcesIn(after, path))
                .flatMap(List::stream)
                .forEach(url -> found.putIfAbsent(url.toExternalForm(), url));
        return Collections.enumeration(found.values());
    }

    @Nullable
    URL ownResource(String name) {
        return findResource(name);
    }

    List<URL> ownResources(String name) throws IOException {
        return Collections.list(findResources(name));
    }

    @Override
    public String toString() {
        return "class loader of " + getName();
    }

    /** Tomcat forgives leading and doubled slashes and dot segments, also in jars, and apps have come to rely on it. */
    private static String normalise(String name) {
        if (!name.startsWith("/") && !name.contains("//") && !name.contains("./")) {
            return name;
        }
        Deque<String> segments = new ArrayDeque<>();
        for (String segment : name.split("/", -1)) {
            if (segment.equals("..")
                    && !segments.isEmpty()
                    && !segments.getLast().equals("..")) {
                segments.removeLast();
            } else if (!segment.isEmpty() && !segment.equals(".")) {
                segments.add(segment);
            }
        }
        return String.join("/", segments) + (name.endsWith("/") && !segments.isEmpty() ? "/" : "");
    }

    private static @Nullable Class<?> classIn(List<Library> libraries, String packageName, String name) {
        for (Library library : libraries) {
            if (library.packages().test(packageName)) {
                try {
                    return library.loader().loadClass(name);
                } catch (ClassNotFoundException e) {
                    // The package may be split, as the JDK's javax.transaction.xa and a WAR's own once were.
                }
            }
        }
        return null;
    }

    private static @Nullable URL resourceIn(List<Library> libraries, String name) {
        return loadersOf(libraries, name)
                .map(loader -> loader.getResource(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static List<URL> resourcesIn(List<Library> libraries, String name) {
        return loadersOf(libraries, name)
                .flatMap(loader -> loader.resources(name))
                .toList();
    }

    private static Stream<ClassLoader> loadersOf(List<Library> libraries, String resource) {
        String packageName = Library.packageOfResource(resource);
        return libraries.stream()
                .filter(library -> library.packages().test(packageName))
                .map(Library::loader);
    }
}
