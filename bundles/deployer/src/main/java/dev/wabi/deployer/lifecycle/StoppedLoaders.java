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

/** Cleans up after the class loaders of stopped apps, and has them watched for leaks. */
public final class StoppedLoaders {
    private record Classes(String contextPath, ClassLoader loader, boolean ofTheBundle) {}

    private final Leaks leaks = new Leaks();
    private final Map<Bundle, Classes> inUse = new ConcurrentHashMap<>();

    void created(Blueprint blueprint, ClassLoader appLoader) {
        boolean ofTheBundle = blueprint.isTrueBundle();
        ClassLoader defining = ofTheBundle ? blueprint.wiring().getClassLoader() : appLoader;
        inUse.put(blueprint.wiring().getBundle(), new Classes(blueprint.contextPath(), defining, ofTheBundle));
    }

    /** Runs code of the app. */
    void release(ClassLoader appLoader) {
        Cleanup.release(appLoader);
    }

    /** The app has stopped, or has been left to hang. A true web bundle's classes stay until it is unresolved. */
    void watch(Bundle bundle) {
        Classes classes = inUse.get(bundle);
        if (classes != null && !classes.ofTheBundle() && inUse.remove(bundle, classes)) {
            leaks.watch(classes.contextPath(), Bundles.describe(bundle), classes.loader());
        }
    }

    void unresolved(Bundle bundle) {
        Classes classes = inUse.remove(bundle);
        if (classes != null) {
            leaks.watch(classes.contextPath(), Bundles.describe(bundle), classes.loader());
            if (classes.ofTheBundle()) {
                Threads.create("wabi-clean-up", () -> release(classes.loader())).start();
            }
        }
    }

    public List<Leak> leaks() {
        return leaks.find();
    }
}
