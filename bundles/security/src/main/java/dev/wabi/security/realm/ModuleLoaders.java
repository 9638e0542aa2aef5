package dev.wabi.security.realm;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.security.auth.login.AppConfigurationEntry;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;

/** Finds JAAS login modules: in the app, on the JVM's class path, or in a bundle that exports their package. */
final class ModuleLoaders {
    private ModuleLoaders() {}

    /** A loader that sees all the modules. */
    static ClassLoader find(AppConfigurationEntry[] modules, ClassLoader app, BundleContext context)
            throws IOException {
        Map<String, Class<?>> classes = new HashMap<>();
        for (AppConfigurationEntry module : modules) {
            classes.put(module.getLoginModuleName(), load(module.getLoginModuleName(), app, context));
        }
        return new ClassLoader("jaas", app) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                Class<?> module = classes.get(name);
                return module != null ? module : super.findClass(name);
            }
        };
    }

    private static Class<?> load(String name, ClassLoader app, BundleContext context) throws IOException {
        String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
        Stream<ClassLoader> exporters = Stream.of(context.getBundles())
                .map(bundle -> bundle.adapt(BundleWiring.class))
                .filter(wiring -> wiring != null && exports(wiring, packageName))
                .map(BundleWiring::getClassLoader);
        return Stream.concat(Stream.of(app, ClassLoader.getSystemClassLoader()), exporters)
                .<Class<?>>mapMulti((loader, found) -> tryLoad(loader, name).ifPresent(found))
                .findFirst()
                .orElseThrow(() -> new IOException("the login module " + name
                        + " is not in the app or on the class path, and no bundle exports it"));
    }

    private static boolean exports(BundleWiring wiring, String packageName) {
        return Stream.ofNullable(wiring.getCapabilities(BundleRevision.PACKAGE_NAMESPACE))
                .flatMap(List::stream)
                .anyMatch(export -> packageName.equals(export.getAttributes().get(BundleRevision.PACKAGE_NAMESPACE)));
    }

    private static Optional<Class<?>> tryLoad(ClassLoader loader, String name) {
        try {
            return Optional.of(Class.forName(name, false, loader));
        } catch (ClassNotFoundException absent) {
            return Optional.empty();
        }
    }
}
