package dev.wabi.naming.datasource;

import dev.wabi.api.config.BaseFolder;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds JDBC drivers without DriverManager, which shows a caller only those of its own class loader. */
@Component(service = Drivers.class)
public final class Drivers {
    private static final Logger LOG = LoggerFactory.getLogger(Drivers.class);
    private static final String SERVICE_FILE = "META-INF/services/java.sql.Driver";

    private final BundleContext context;
    private final Path folder;
    /** Kept, since an embedded database lets only one copy of its driver open a file. */
    private final Map<List<Path>, URLClassLoader> byJars = new LinkedHashMap<>();

    @Activate
    public Drivers(BundleContext context) {
        this.context = context;
        folder = BaseFolder.resolve(context, "lib");
    }

    /** @param className null to ask each driver that declares itself */
    synchronized Driver find(String url, @Nullable String className) throws SQLException, IOException {
        for (ClassLoader loader : loaders(className)) {
            Driver driver = findIn(loader, url, className);
            if (driver != null) {
                return driver;
            }
        }
        // The rest of a URL may hold a password.
        String kind = url.replaceFirst("(?s)(jdbc:[\\w-]*).*", "$1");
        throw new SQLException("no driver " + (className == null ? "" : className + " ") + "takes this " + kind
                + " URL; put its jar in " + folder + ", or install it as a bundle");
    }

    /** The app's own driver comes first. Its code runs outside the lock that all pools share. */
    Driver findForApp(String url, @Nullable String className, ClassLoader app) throws SQLException, IOException {
        Thread.currentThread().setContextClassLoader(app);
        Driver own = findIn(app, url, className);
        Thread.currentThread().setContextClassLoader(Drivers.class.getClassLoader());
        return own != null ? own : find(url, className);
    }

    private static @Nullable Driver findIn(ClassLoader loader, String url, @Nullable String className)
            throws SQLException {
        for (Driver driver : className == null ? declared(loader) : named(className, loader)) {
            if (driver.acceptsURL(url)) {
                return driver;
            }
        }
        return null;
    }

    private List<ClassLoader> loaders(@Nullable String className) throws IOException {
        List<ClassLoader> loaders = new ArrayList<>();
        String entry = className == null ? SERVICE_FILE : className.replace('.', '/') + ".class";
        for (Bundle bundle : context.getBundles()) {
            // An app's own copy would keep the app in memory. Asking for a resource resolves the bundle.
            if (bundle.getState() != Bundle.UNINSTALLED
                    && bundle.getHeaders("").get("Web-ContextPath") == null
                    && bundle.getEntry(entry) != null
                    && bundle.getResource(entry) != null) {
                Optional.ofNullable(bundle.adapt(BundleWiring.class))
                        .map(BundleWiring::getClassLoader)
                        .ifPresent(loaders::add);
            }
        }
        List<Path> jars = jars();
        if (!jars.isEmpty() && !byJars.containsKey(jars)) {
            List<URL> urls = new ArrayList<>();
            for (Path jar : jars) {
                urls.add(jar.toUri().toURL());
            }
            byJars.put(jars, new URLClassLoader("lib", urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()));
        }
        loaders.addAll(byJars.values());
        loaders.add(ClassLoader.getSystemClassLoader());
        return loaders;
    }

    private List<Path> jars() throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    private static List<Driver> declared(ClassLoader loader) {
        List<Driver> drivers = new ArrayList<>();
        try {
            ServiceLoader.load(Driver.class, loader).forEach(drivers::add);
        } catch (ServiceConfigurationError | LinkageError broken) {
            LOG.warn("A JDBC driver cannot be loaded", broken);
        }
        return drivers;
    }

    private static List<Driver> named(String className, ClassLoader loader) throws SQLException {
        try {
            return List.of(Class.forName(className, true, loader)
                    .asSubclass(Driver.class)
                    .getConstructor()
                    .newInstance());
        } catch (ClassNotFoundException elsewhere) {
            return List.of();
        } catch (ReflectiveOperationException | ClassCastException | LinkageError broken) {
            throw new SQLException("the driver " + className + " cannot be loaded: " + broken, broken);
        }
    }
}
