package dev.wabi.deployer.lifecycle;

import dev.wabi.api.runtime.Leak;
import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.loading.Cleanup;
import dev.wabi.deployer.loading.Leaks;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;

/** Cleans up after stopped apps, and has what remains watched for leaks. */
final class Residue {
    private record BundleClasses(String contextPath, String version, ClassLoader loader) {}

    private final Leaks leaks = new Leaks();

    /** The classes of a true web bundle outlive a stop, with their statics, until the bundle is unresolved. */
    private final Map<Bundle, BundleClasses> resolved = new ConcurrentHashMap<>();

    Runnable cleanUpFor(Blueprint blueprint, ClassLoader loader, Container container) {
        Bundle bundle = blueprint.wiring().getBundle();
        String path = blueprint.contextPath();
        String version = Bundles.describe(bundle);
        boolean trueBundle = blueprint.isTrueBundle();
        if (trueBundle) {
            resolved.put(
                    bundle, new BundleClasses(path, version, blueprint.wiring().getClassLoader()));
        }
        return () -> {
            Cleanup.release(loader);
            container.renewWorkers().run();
            if (!trueBundle) {
                leaks.watch(path, version, loader);
            }
        };
    }

    void unresolved(Bundle bundle) {
        BundleClasses classes = resolved.remove(bundle);
        if (classes != null) {
            leaks.watch(classes.contextPath(), classes.version(), classes.loader());
            Threads.start("wabi-clean-up", () -> Cleanup.release(classes.loader()));
        }
    }

    List<Leak> leaks() {
        return leaks.find();
    }
}
