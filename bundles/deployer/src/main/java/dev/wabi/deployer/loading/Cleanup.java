package dev.wabi.deployer.loading;

import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.security.Provider;
import java.security.Security;
import java.util.ResourceBundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a stopped app's classes out of the places where the JDK would keep them for ever. */
public final class Cleanup {
    private static final Logger LOG = LoggerFactory.getLogger(Cleanup.class);
    private static final boolean HAS_BEANS =
            ModuleLayer.boot().findModule("java.desktop").isPresent();

    private Cleanup() {}

    /** Call it when no code of this loader is to run again, on a thread that may run the app's code. */
    public static void release(ClassLoader loader) {
        if (!(loader instanceof AppClassLoader app) || app.mayHaveUsedJdbc()) {
            JdbcDrivers.deregister(loader);
        }
        ResourceBundle.clearCache(loader);
        if (HAS_BEANS) {
            // It starts a thread in each thread group, and nothing depends on when it ends.
            Threads.execute(BeanCaches::flush);
        }
        for (Provider provider : Security.getProviders()) {
            if (loader.equals(provider.getClass().getClassLoader())) {
                Security.removeProvider(provider.getName());
            }
        }
        if (loader instanceof AppClassLoader app) {
            close(app);
        }
    }

    private static void close(AppClassLoader loader) {
        try {
            loader.close();
        } catch (IOException e) {
            LOG.warn("Cannot close the {}: {}", loader, e.toString());
        }
        for (URL entry : loader.getURLs()) {
            if (!entry.getPath().endsWith("/")) {
                evictFromJarCache(entry);
            }
        }
    }

    /** A jar that was read through a {@code jar:} URL stays open in a cache, until its JarFile is closed. */
    private static void evictFromJarCache(URL jar) {
        try {
            ((JarURLConnection) URI.create("jar:" + jar + "!/").toURL().openConnection())
                    .getJarFile()
                    .close();
        } catch (IOException e) {
            LOG.debug("{} was not open", jar, e);
        }
    }
}
