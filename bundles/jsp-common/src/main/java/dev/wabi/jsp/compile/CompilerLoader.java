package dev.wabi.jsp.compile;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.LinkedHashMap;
import java.util.Map;

/** The class path of a translation: what a {@link PageLoader} sees, in the type that Jasper demands. */
final class CompilerLoader extends URLClassLoader {
    private final Map<String, Throwable> failures = new LinkedHashMap<>();

    CompilerLoader(ClassLoader app) {
        super(new URL[0], app);
    }

    /** By the name of each class that could not be loaded, the reason. */
    Map<String, Throwable> failures() {
        return failures;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        try {
            return PageLoader.loadShared(name, getParent());
        } catch (ClassNotFoundException e) {
            failures.put(name, e);
            throw e;
        } catch (LinkageError e) {
            failures.put(name, e);
            // Only for this exception does Jasper tell the tag and the line that needed the class.
            throw new ClassNotFoundException(name, e);
        }
    }
}
