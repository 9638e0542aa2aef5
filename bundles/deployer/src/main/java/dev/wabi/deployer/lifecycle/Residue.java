package dev.wabi.deployer.lifecycle;

import dev.wabi.api.runtime.Leak;
import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.loading.Cleanup;
import dev.wabi.deployer.loading.Leaks;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Cleans up after stopped apps, and has what remains watched for leaks. */
final class Residue {
    private record Classes(String contextPath, String version, ClassLoader loader) {}

    private final Leaks leaks = new Leaks();

    /** The classes of a true web bundle outlive a stop, with their statics, until the bundle is unresolved. */
    private final Map<Bundle, Classes> resolved = new ConcurrentHashMap<>();

    /** What one start of an app leaves behind. */
    final class Remains {
        private final Container container;
        private final AtomicReference<@Nullable Classes> unwatched = new AtomicReference<>();
        private volatile @Nullable ClassLoader loader;

        private Remains(Container container) {
            this.container = container;
        }

        void include(Blueprint blueprint, ClassLoader appLoader) {
            Bundle bundle = blueprint.wiring().getBundle();
            loader = appLoader;
            if (blueprint.isTrueBundle()) {
                resolved.put(
                        bundle,
                        new Classes(
                                blueprint.contextPath(),
                                Bundles.describe(bundle),
                                blueprint.wiring().getClassLoader()));
            } else {
                unwatched.set(new Classes(blueprint.contextPath(), Bundles.describe(bundle), appLoader));
            }
        }

        /** Also for a version that hangs, and so is never released. */
        void watch() {
            Classes classes = unwatched.getAndSet(null);
            if (classes != null) {
                leaks.watch(classes.contextPath(), classes.version(), classes.loader());
            }
        }

        void release() {
            watch();
            Optional.ofNullable(loader).ifPresent(Cleanup::release);
            container.renewWorkers().run();
        }
    }

    Remains remainsOf(Container container) {
        return new Remains(container);
    }

    void unresolved(Bundle bundle) {
        Classes classes = resolved.remove(bundle);
        if (classes != null) {
            leaks.watch(classes.contextPath(), classes.version(), classes.loader());
            Threads.start("wabi-clean-up", () -> Cleanup.release(classes.loader()));
        }
    }

    List<Leak> leaks() {
        return leaks.find();
    }
}
