package dev.wabi.launcher.framework;

import dev.wabi.launcher.files.Folders;
import dev.wabi.launcher.files.StateFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Makes the framework's storage hold exactly the installation's bundles, beside those that users installed. They are
 * copied in under locations that name no path, so the installation can be moved or replaced.
 */
final class ShippedBundles {
    private static final String SCHEME = "wabi:";

    private ShippedBundles() {}

    /** Call it before the framework starts, when nothing is wired yet. */
    static List<Bundle> install(BundleContext context, Map<String, Path> jars, StateFile stateFile)
            throws IOException, BundleException {
        for (Bundle bundle : context.getBundles()) {
            String location = bundle.getLocation();
            if (location.startsWith(SCHEME) && !jars.containsKey(location.substring(SCHEME.length()))) {
                bundle.uninstall();
            }
        }
        Map<String, String> before = stateFile.read();
        Map<String, String> stamps = new TreeMap<>();
        List<Bundle> bundles = new ArrayList<>();
        for (Map.Entry<String, Path> jar : jars.entrySet()) {
            String name = jar.getKey();
            String file = Folders.stamp(jar.getValue());
            Bundle bundle = context.getBundle(SCHEME + name);
            // The bundle's own time shows an update that was made by hand, or cut short by a crash.
            if (bundle == null || !(file + " " + bundle.getLastModified()).equals(before.get(name))) {
                bundle = copyIn(context, bundle, name, jar.getValue());
            }
            stamps.put(name, file + " " + bundle.getLastModified());
            markForStart(bundle, Stage.ofShipped(name));
            bundles.add(bundle);
        }
        stateFile.write(stamps);
        return bundles;
    }

    private static Bundle copyIn(BundleContext context, @Nullable Bundle old, String name, Path jar)
            throws IOException, BundleException {
        try (InputStream in = Files.newInputStream(jar)) {
            if (old == null) {
                return context.installBundle(SCHEME + name, in);
            }
            old.update(in);
            return old;
        } catch (BundleException e) {
            throw new BundleException("cannot install " + jar + ": " + e.getMessage(), e);
        }
    }

    private static void markForStart(Bundle bundle, Stage stage) throws BundleException {
        BundleStartLevel start = bundle.adapt(BundleStartLevel.class);
        if (start.getStartLevel() != stage.level) {
            start.setStartLevel(stage.level);
        }
        if (!isFragment(bundle) && !start.isPersistentlyStarted()) {
            bundle.start();
        }
    }

    static boolean isFragment(Bundle bundle) {
        return (bundle.adapt(BundleRevision.class).getTypes() & BundleRevision.TYPE_FRAGMENT) != 0;
    }
}
