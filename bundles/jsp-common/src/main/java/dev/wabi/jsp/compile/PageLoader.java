package dev.wabi.jsp.compile;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Loads one page with its tag files. They run on this bundle's Jasper even if the app brings another. */
final class PageLoader extends URLClassLoader {
    static final String GENERATED = "org.apache.jsp.";
    private static final List<String> OF_CONTAINER = List.of(
            "javax.servlet.",
            "javax.el.",
            "org.apache.jasper.",
            "org.apache.AnnotationProcessor",
            "org.apache.tomcat.InstanceManager");

    static {
        registerAsParallelCapable();
    }

    /** In memory, so that a class that is first needed much later is still the one that the page was made with. */
    private final Map<String, byte[]> undefined;

    PageLoader(Path output, Map<String, byte[]> classes, ClassLoader app) throws MalformedURLException {
        super(new URL[] {output.toUri().toURL()}, app);
        undefined = new ConcurrentHashMap<>(classes);
    }

    static boolean isOfContainer(String className) {
        return OF_CONTAINER.stream().anyMatch(className::startsWith)
                && !className.startsWith("javax.servlet.jsp.jstl.");
    }

    static Class<?> loadShared(String name, ClassLoader app) throws ClassNotFoundException {
        if (isOfContainer(name)) {
            try {
                return PageLoader.class.getClassLoader().loadClass(name);
            } catch (ClassNotFoundException e) {
                return app.loadClass(name);
            }
        }
        return app.loadClass(name);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(GENERATED)) {
            return loadShared(name, getParent());
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] content = undefined.get(name);
        if (content == null) {
            throw new ClassNotFoundException(name);
        }
        Class<?> defined =
                defineClass(name, content, 0, content.length, new CodeSource(getURLs()[0], (CodeSigner[]) null));
        undefined.remove(name);
        return defined;
    }
}
