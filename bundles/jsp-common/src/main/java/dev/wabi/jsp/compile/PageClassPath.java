package dev.wabi.jsp.compile;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.jsp.taglib.BundleLibraries;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.wiring.BundleWiring;

/** Finds the class files that a page is compiled against. */
final class PageClassPath {
    private final ClassLoader appLoader;
    private final List<BundleWiring> providers;

    PageClassPath(AppDefinition app) {
        appLoader = app.classLoader();
        providers = BundleLibraries.providersOf(app.bundle());
    }

    byte @Nullable [] read(String resource) throws IOException {
        try (InputStream in = open(resource)) {
            return in == null ? null : in.readAllBytes();
        }
    }

    private @Nullable InputStream open(String resource) {
        InputStream in = PageLoader.isOfContainer(resource.replace('/', '.'))
                ? PageClassPath.class.getClassLoader().getResourceAsStream(resource)
                : null;
        if (in == null) {
            in = appLoader.getResourceAsStream(resource);
        }
        // The compiler also needs the supertypes of an imported class, which the app itself need not import.
        for (Iterator<BundleWiring> next = providers.iterator(); in == null && next.hasNext(); ) {
            ClassLoader loader = next.next().getClassLoader();
            in = loader == null ? null : loader.getResourceAsStream(resource);
        }
        return in;
    }
}
