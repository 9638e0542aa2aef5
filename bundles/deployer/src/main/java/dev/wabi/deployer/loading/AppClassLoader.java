package dev.wabi.deployer.loading;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleReference;

/**
 * The class loader of a WAR: the libraries that overrule the app, then the app's own class path, then the libraries
 * that it may overrule. Its resources have {@code file:} and {@code jar:} URLs, which class path scanners understand.
 */
class AppClassLoader extends URLClassLoader implements BundleReference {
    static {
        registerAsParallelCapable();
    }

    private final Bundle bundle;
    private final List<Library> before;
    private final List<Library> after;
    private final @Nullable URLClassLoader liveResources;
    private volatile boolean askedForJdbc;

    /** @param liveResources for an exploded app, whose classes are a copy while its resources are read in place */
    AppClassLoader(
            String name,
            Bundle bundle,
            URL[] classPath,
            List<Library> before,
            List<Library> after,
            @Nullable URLClassLoader liveResources) {
        // The parent is never asked. ServiceLoader walks it to find the providers in JDK modules such as jdk.random.
        super(name, classPath, ClassLoader.getSystemClassLoader());
        this.bundle = bundle;
        this.before = List.copyOf(before);
        this.after = List.copyOf(after);
        this.liveResources = liveResources;
    }

    @Override
    public Bundle getBundle() {
        return bundle;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String packageName = name.substring(0, Math.max(name.lastIndexOf('.'), 0));
        if (packageName.equals("java.sql")) {
            askedForJdbc = true;
        }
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

    /** The JVM asks a class's loader for the types that the class names, so no driver gets by unseen. */
    boolean mayHaveUsedJdbc() {
        return askedForJdbc;
    }

    Class<?> loadOwnClass(String name) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    public @Nullable URL getResource(String name) {
        // Tomcat forgives a leading slash, and apps have come to rely on it.
        String path = name.startsWith("/") ? name.substring(1) : name;
        URL found = resourceIn(before, path);
        found = found != null ? found : ownResource(path);
        return found != null ? found : resourceIn(after, path);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        String path = name.startsWith("/") ? name.substring(1) : name;
        List<URL> found = new ArrayList<>(resourcesIn(before, path));
        found.addAll(ownResources(path));
        found.addAll(resourcesIn(after, path));
        return Collections.enumeration(found);
    }

    @Nullable
    URL ownResource(String name) {
        return (liveResources == null ? this : liveResources).findResource(name);
    }

    List<URL> ownResources(String name) throws IOException {
        return Collections.list((liveResources == null ? this : liveResources).findResources(name));
    }

    @Override
    public void close() throws IOException {
        super.close();
        if (liveResources != null) {
            liveResources.close();
        }
    }

    @Override
    public String toString() {
        return "class loader of " + getName();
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
