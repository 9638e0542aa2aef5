package dev.wabi.jsp.compile;

import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import org.jspecify.annotations.Nullable;

/** The class path of a translation: what a {@link PageLoader} sees, in the type that Jasper demands. */
final class CompilerLoader extends URLClassLoader {
    private final Sources sources;

    CompilerLoader(ClassLoader app, Sources sources) {
        super(new URL[0], app);
        this.sources = sources;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        return PageLoader.loadShared(name, getParent());
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
        // Jasper's own loader reads generated classes from the work folder.
        return name.replace('/', '.').startsWith(PageLoader.GENERATED) ? null : sources.openClass(name);
    }
}
