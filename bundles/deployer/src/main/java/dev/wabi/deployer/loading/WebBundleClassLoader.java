package dev.wabi.deployer.loading;

import dev.wabi.deployer.support.Bundles;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;

/**
 * The context class loader of a true web bundle. Classes come from the bundle (128.3.6), and resources from the unpacked
 * copy of its class path, since scanners do not understand the framework's URLs.
 */
final class WebBundleClassLoader extends AppClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final ClassLoader bundleLoader;

    WebBundleClassLoader(String name, BundleWiring wiring, List<Path> classPath, List<Library> after) {
        super(name, wiring.getBundle(), classPath, List.of(), after, ClassLoader.getSystemClassLoader(), null);
        this.bundleLoader = wiring.getClassLoader();
    }

    /** The bundle's loader is the one that is asked. */
    @Override
    boolean mayHaveUsedJdbc() {
        return true;
    }

    @Override
    Class<?> loadOwnClass(String name) throws ClassNotFoundException {
        try {
            return bundleLoader.loadClass(name);
        } catch (ClassNotFoundException e) {
            if (isImported(name.replace('.', '/'))) {
                throw e;
            }
            // Felix overlooks a folder of the class path if the jar has no entry for the folder itself.
            return super.loadOwnClass(name);
        }
    }

    @Override
    @Nullable
    URL ownResource(String name) {
        // A class file must be the one that is loaded, which an import can decide.
        URL unpacked = name.endsWith(".class") && isImported(name) ? null : findResource(name);
        return unpacked != null ? unpacked : bundleLoader.getResource(name);
    }

    @Override
    List<URL> ownResources(String name) throws IOException {
        List<URL> unpacked = super.ownResources(name);
        // The bundle sees more where it imports the package, or where a fragment has a file of the same name.
        List<URL> wired = Collections.list(bundleLoader.getResources(name));
        return wired.size() > unpacked.size() ? wired : unpacked;
    }

    private boolean isImported(String resource) {
        BundleWiring wiring = getBundle().adapt(BundleWiring.class);
        String packageName = Library.packageOfResource(resource);
        return wiring != null
                && Bundles.required(wiring, BundleRevision.PACKAGE_NAMESPACE).stream()
                        .anyMatch(
                                wire -> Bundles.packageOf(wire.getCapability()).equals(packageName));
    }
}
