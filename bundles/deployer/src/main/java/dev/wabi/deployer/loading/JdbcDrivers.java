package dev.wabi.deployer.loading;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Driver;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives DriverManager an app's drivers, and takes them back. */
public final class JdbcDrivers {
    private static final Logger LOG = LoggerFactory.getLogger(JdbcDrivers.class);

    private JdbcDrivers() {}

    /**
     * DriverManager looks for drivers once in the life of a JVM, through the context class loader of its first caller.
     * An app that relied on that would work until its first update.
     */
    public static void register(ClassLoader loader) {
        if (loader instanceof WebBundleClassLoader || loader.getResource("META-INF/services/java.sql.Driver") == null) {
            return;
        }
        try {
            ServiceLoader.load(Driver.class, loader).forEach(driver -> LOG.debug("Loaded the JDBC driver {}", driver));
        } catch (ServiceConfigurationError | LinkageError e) {
            LOG.warn("A JDBC driver of {} cannot be loaded: {}", loader.getName(), e.toString());
        }
    }

    static void deregister(ClassLoader owner) {
        try (InputStream in = DriverRemover.class.getResourceAsStream("DriverRemover.class")) {
            Class<?> copy = new Insider(owner).define(in.readAllBytes());
            copy.getMethod("accept", ClassLoader.class)
                    .invoke(copy.getConstructor().newInstance(), owner);
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
            LOG.warn("Cannot deregister the JDBC drivers of {}", owner, e);
        }
    }

    private static final class Insider extends ClassLoader {
        Insider(ClassLoader app) {
            super(app);
        }

        Class<?> define(byte[] bytes) {
            return defineClass(null, bytes, 0, bytes.length);
        }

        /** The JDK is not asked for through the app, whose loader may be one that the framework has given up. */
        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            return (name.startsWith("java.") ? getPlatformClassLoader() : getParent()).loadClass(name);
        }
    }
}
