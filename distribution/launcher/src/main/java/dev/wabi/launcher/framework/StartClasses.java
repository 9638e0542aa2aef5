package dev.wabi.launcher.framework;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/**
 * The classes that the installation's bundles load during a start. Bundles start one after the other, so the next start
 * has another core load these ahead of them. A list has a line for each class: its bundle's location, a space, its name.
 */
public final class StartClasses {
    private static final Logger LOG = Logger.getLogger("dev.wabi.launcher");
    private static final int OWN_FILES = BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE;

    private StartClasses() {}

    /** Lists what is loaded now, in the order in which the bundles start. */
    public static List<String> list(OsgiFramework framework) {
        List<String> lines = new ArrayList<>();
        try {
            Method findLoaded = ClassLoader.class.getDeclaredMethod("findLoadedClass", String.class);
            findLoaded.setAccessible(true);
            for (BundleWiring wiring : framework.wirings()) {
                for (String file : wiring.listResources("/", "*.class", OWN_FILES)) {
                    String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
                    if (findLoaded.invoke(wiring.getClassLoader(), name) != null) {
                        lines.add(wiring.getBundle().getLocation() + " " + name);
                    }
                }
            }
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.log(Level.FINE, "The next start loads no classes ahead", e);
        }
        return lines;
    }

    /** Loads a list's classes in the background. None is initialised, so none of their code runs. */
    public static void preload(OsgiFramework framework, Path list) {
        Thread thread = new Thread(() -> load(framework, list), "wabi-preload");
        thread.setDaemon(true);
        thread.start();
    }

    private static void load(OsgiFramework framework, Path list) {
        try {
            for (String line : Files.readAllLines(list)) {
                int space = line.indexOf(' ');
                Bundle bundle = framework.context().getBundle(line.substring(0, space));
                bundle.adapt(BundleWiring.class).getClassLoader().loadClass(line.substring(space + 1));
            }
        } catch (IOException | ClassNotFoundException | RuntimeException | LinkageError e) {
            LOG.log(Level.FINE, "The bundles load the rest of their classes themselves", e);
        }
    }
}
