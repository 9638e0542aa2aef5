package dev.wabi.deployer.lifecycle;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.runtime.Leak;
import dev.wabi.deployer.exclusive.ExclusiveResources;
import dev.wabi.deployer.loading.Cleanup;
import dev.wabi.deployer.loading.Leaks;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;

/** Cleans up after the class loaders of stopped apps, and has them watched for leaks. */
public final class StoppedLoaders {
    private static final Duration RELEASE_LIMIT = Duration.ofSeconds(5);

    private record Classes(String contextPath, ClassLoader loader, boolean ofTheBundle) {}

    private final Leaks leaks = new Leaks();
    private final ExclusiveResources exclusive = new ExclusiveResources();
    private final Map<Bundle, Classes> inUse = new ConcurrentHashMap<>();

    void created(PreparedApp prepared, ClassLoader appLoader) {
        boolean ofTheBundle = prepared.isTrueBundle();
        ClassLoader defining = ofTheBundle ? prepared.wiring().getClassLoader() : appLoader;
        inUse.put(prepared.wiring().getBundle(), new Classes(prepared.contextPath(), defining, ofTheBundle));
        exclusive.beginStart(prepared, defining, appLoader);
    }

    void started(Bundle bundle) {
        Optional.ofNullable(inUse.get(bundle)).map(Classes::loader).ifPresent(exclusive::endStart);
    }

    /** Describes what the bundle's classes hold that a second version could not have. */
    public List<String> exclusiveResourcesOf(Bundle bundle) {
        Classes classes = inUse.get(bundle);
        return classes == null ? List.of() : exclusive.heldBy(classes.loader());
    }

    /** Waits until the stopped versions of a path have let go of what they held, or logs that they do not. */
    public void awaitLeftovers(String contextPath) {
        exclusive.awaitLeftovers(contextPath);
    }

    /** Runs code of the app. */
    void release(ClassLoader appLoader) {
        BackgroundLoop.attempt("Freeing what a stopped version holds", () -> exclusive.release(appLoader));
        Cleanup.release(appLoader);
    }

    /** The app has stopped, or has been left to hang. A true web bundle's classes stay until it is unresolved. */
    void watch(Bundle bundle) {
        started(bundle);
        Classes classes = inUse.get(bundle);
        if (classes != null && !classes.ofTheBundle() && inUse.remove(bundle, classes)) {
            exclusive.forget(classes.loader());
            leaks.watch(classes.contextPath(), Bundles.describe(bundle), classes.loader());
        }
    }

    void unresolved(Bundle bundle) {
        Classes classes = inUse.remove(bundle);
        if (classes != null) {
            leaks.watch(classes.contextPath(), Bundles.describe(bundle), classes.loader());
            if (classes.ofTheBundle()) {
                Threads.await(Threads.start("wabi-clean-up", () -> exclusive.release(classes.loader())), RELEASE_LIMIT);
                Threads.create("wabi-clean-up", () -> Cleanup.release(classes.loader()))
                        .start();
            }
            exclusive.forget(classes.loader());
        }
    }

    public List<Leak> leaks() {
        return leaks.find();
    }
}
