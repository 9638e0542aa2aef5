package dev.wabi.jsp.compile;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;

/** Loads one page with its tag files. They run on this bundle's Jasper even if the app brings another. */
final class PageLoader extends URLClassLoader {
    static final String GENERATED = "org.apache.jsp.";
    private static final List<String> OF_CONTAINER =
            List.of("javax.servlet.", "javax.el.", "org.apache.jasper.", "org.apache.AnnotationProcessor");

    static {
        registerAsParallelCapable();
    }

    PageLoader(Path output, ClassLoader app) throws MalformedURLException {
        super(new URL[] {output.toUri().toURL()}, app);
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
}
