package dev.wabi.deployer.store;

import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.loading.Diagnosis;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.hooks.bundle.CollisionHook;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Installs, starts and uninstalls bundles, in bounded time and with failures in plain words. */
public final class Installer implements CollisionHook, ResolverHookFactory {
    /** The scheme of the locations of the bundles that Wabi installs. */
    public static final String SCHEME = "deploy";

    private static final Logger LOG = LoggerFactory.getLogger(Installer.class);

    private final BundleContext context;
    private final Timeouts timeouts;
    private final Set<Thread> installingVersions = ConcurrentHashMap.newKeySet();
    private final Map<Thread, SideBySide> resolvingVersions = new ConcurrentHashMap<>();

    public Installer(BundleContext context, Timeouts timeouts) {
        this.context = context;
        this.timeouts = timeouts;
    }

    /** Two versions of an app may have one name and version number, which the framework would refuse. */
    @Override
    public void filterCollisions(int operation, Bundle target, Collection<Bundle> candidates) {
        if (installingVersions.contains(Thread.currentThread())
                || (operation == UPDATING && target.getLocation().startsWith(Shelf.LOCATION_PREFIX))) {
            candidates.clear();
        }
    }

    @Override
    public @Nullable ResolverHook begin(Collection<BundleRevision> triggers) {
        return resolvingVersions.get(Thread.currentThread());
    }

    Bundle installVersion(String location, Path jar) throws Failure {
        installingVersions.add(Thread.currentThread());
        try (InputStream in = Files.newInputStream(jar)) {
            return context.installBundle(location, in);
        } catch (IOException e) {
            throw Failure.of("The stored version cannot be read", e);
        } catch (BundleException e) {
            throw new Failure("The framework refuses it: " + Diagnosis.reason(e), e);
        } finally {
            installingVersions.remove(Thread.currentThread());
        }
    }

    /** @return why the bundle cannot run as a web bundle, or null */
    @Nullable
    Failure resolve(Bundle bundle, @Nullable Bundle beside) {
        if (beside != null) {
            resolvingVersions.put(Thread.currentThread(), new SideBySide(bundle, beside));
        }
        try {
            Bundles.framework(context).resolveBundles(List.of(bundle));
        } finally {
            resolvingVersions.remove(Thread.currentThread());
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        if (wiring == null) {
            String missing = Diagnosis.unresolved(context, bundle);
            return new Failure(
                    Failure.Kind.LACKING,
                    missing != null ? missing : "The bundle's imports conflict with those of other bundles",
                    null);
        }
        String unsupported = Diagnosis.unsupported(wiring);
        return unsupported == null ? null : new Failure(unsupported);
    }

    public void start(Bundle bundle, int options) throws Failure {
        // With its own policy: a bundle without one starts at once.
        call(bundle, "start", timeouts.start(), () -> bundle.start(options | Bundle.START_ACTIVATION_POLICY));
    }

    void stopForNow(Bundle bundle) throws Failure {
        call(bundle, "stop", timeouts.wholeStop(), () -> bundle.stop(Bundle.STOP_TRANSIENT));
    }

    /** Uninstalls a bundle, and has those that use its packages wired anew. */
    public void uninstall(@Nullable Bundle bundle) {
        if (bundle == null || bundle.getState() == Bundle.UNINSTALLED) {
            return;
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        try {
            call(bundle, "stop", timeouts.wholeStop(), bundle::uninstall);
            if (wiring != null && wiring.isInUse()) {
                Bundles.refresh(context, List.of(bundle), timeouts.wholeStop());
            }
        } catch (Failure e) {
            if (bundle.getState() != Bundle.UNINSTALLED) {
                LOG.warn("Cannot uninstall {}: {}", Bundles.describe(bundle), e.reason());
            }
        }
    }

    public void update(Bundle bundle, InputStream content) throws Failure {
        call(bundle, "update", timeouts.wholeStop().plus(timeouts.start()), () -> bundle.update(content));
    }

    private interface Operation {
        void run() throws BundleException;
    }

    /** An activator may block, so it gets a thread that can be left behind. */
    private void call(Bundle bundle, String verb, Duration limit, Operation operation) throws Failure {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread thread = Threads.start("wabi-bundle " + bundle.getBundleId(), () -> {
            try {
                operation.run();
                done.complete(true);
            } catch (BundleException e) {
                done.completeExceptionally(Diagnosis.failure(context, bundle, e));
            } catch (RuntimeException | Error e) {
                done.completeExceptionally(e);
            }
        });
        if (!Threads.await(done, limit)) {
            thread.interrupt();
            throw new Failure("The bundle did not " + verb + " within " + limit.toSeconds() + " s");
        }
        Failure.await(done);
    }
}
