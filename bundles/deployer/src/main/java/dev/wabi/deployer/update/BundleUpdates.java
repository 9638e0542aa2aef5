package dev.wabi.deployer.update;

import dev.wabi.api.app.RequestHold;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.Deployment;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleListener;
import org.osgi.framework.hooks.bundle.EventHook;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds requests while a bundle that they need is stopped and expected back. As a hook it hears of a stop before any
 * extender takes the bundle's services away, and as a listener it hears of a start after they have all had their turn.
 */
public final class BundleUpdates implements EventHook, BundleListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final Duration POLL = Duration.ofMillis(5);

    private final BundleContext context;
    private final PathControllers paths;
    private final Extender extender;
    private final Dependents dependents;
    private final PluginFallback fallback;
    private final Duration absenceLimit;
    private final Duration stepLimit;
    private final Map<Bundle, BundleUpdate> updates = new ConcurrentHashMap<>();
    private final Set<Bundle> starting = ConcurrentHashMap.newKeySet();

    /** @param stepLimit how long requests are held for those in flight, and again for the init of a plugin */
    public BundleUpdates(
            BundleContext context,
            PathControllers paths,
            Extender extender,
            Dependents dependents,
            PluginFallback fallback,
            Duration absenceLimit,
            Duration stepLimit) {
        this.context = context;
        this.paths = paths;
        this.extender = extender;
        this.dependents = dependents;
        this.fallback = fallback;
        this.absenceLimit = absenceLimit;
        this.stepLimit = stepLimit;
    }

    /**
     * Makes all stops and starts of a bundle one update. Run the result after the last try to start the bundle: if that
     * has failed, it returns when the update has been undone or given up.
     */
    public Runnable keepOpen(Bundle bundle) {
        BundleUpdate update = open(bundle);
        synchronized (update.repairs) {
            return () -> {
                boolean failed = !Bundles.isReady(bundle);
                if (failed) {
                    update.enter(BundleUpdate.Phase.FAILED);
                }
                update.keepers.decrementAndGet();
                if (failed) {
                    update.awaitEnd();
                }
            };
        }
    }

    /** Whether an update at this moment would be undone if it failed. */
    public boolean canUndo(Bundle bundle) {
        ContainerServices container = paths.container();
        return container != null
                && !container.engine().pluginsOf(bundle).running().isEmpty();
    }

    @Override
    public void event(BundleEvent event, Collection<BundleContext> listeners) {
        Bundle bundle = event.getBundle();
        switch (event.getType()) {
            case BundleEvent.STARTING -> starting.add(bundle);
            case BundleEvent.STARTED, BundleEvent.LAZY_ACTIVATION -> {
                starting.remove(bundle);
                enter(bundle, BundleUpdate.Phase.STARTED);
            }
            case BundleEvent.STOPPING -> {
                if (starting.remove(bundle)) {
                    enter(bundle, BundleUpdate.Phase.FAILED);
                } else if (Bundles.isDueToRun(context, bundle)) {
                    holdRequestsFor(bundle);
                }
            }
            case BundleEvent.UNINSTALLED -> {
                starting.remove(bundle);
                dependents.forget(bundle);
            }
            default -> {}
        }
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        if (event.getType() == BundleEvent.STARTED || event.getType() == BundleEvent.LAZY_ACTIVATION) {
            enter(event.getBundle(), BundleUpdate.Phase.BACK);
        }
    }

    @Override
    public synchronized void close() {
        updates.values().forEach(BundleUpdate::end);
        updates.clear();
    }

    private void enter(Bundle bundle, BundleUpdate.Phase phase) {
        Optional.ofNullable(updates.get(bundle)).ifPresent(update -> update.enter(phase));
    }

    private void holdRequestsFor(Bundle bundle) {
        dependents.noteServicesInUse(bundle);
        ContainerServices container = paths.container();
        if (container == null) {
            return;
        }
        Set<Bundle> affected = dependents.closureOf(bundle);
        List<Offerings> offerings =
                affected.stream().map(each -> Offerings.of(each, container)).toList();
        // A web bundle's own path is kept for it already, and must be free for its next start.
        String ownPath = WebPaths.of(bundle);
        List<String> users = extender.deployments().stream()
                .filter(user -> affected.contains(user.bundle()) || user.usesLibrary(bundle))
                .map(Deployment::contextPath)
                .filter(path -> !path.equals(ownPath))
                .toList();
        Set<String> held = Stream.concat(users.stream(), offerings.stream().flatMap(Offerings::paths))
                .filter(path -> !path.equals(ownPath))
                .collect(Collectors.toSet());
        if (held.isEmpty() && !updates.containsKey(bundle)) {
            return;
        }
        BundleUpdate update = open(bundle);
        try {
            if (update.checkpoint == null && ownPath == null && !offerings.isEmpty()) {
                update.checkpoint = fallback.checkpoint(offerings.get(0)).orElse(null);
            }
            // What a broken version offers in between is not waited for when that is replaced.
            if (update.checkpoint == null || update.checkpoint.lastModified() == bundle.getLastModified()) {
                update.expect(offerings);
            }
            RequestHold hold = container.router().holdRequests(held);
            update.atEnd(hold::close);
            // An app that stops with its library must not start before that is back.
            users.forEach(path -> update.atEnd(paths.at(path).expect()::close));
            if (!hold.awaitIdle(stepLimit)) {
                LOG.warn(
                        "{} stops while requests that may use it still run (deploy.updateSeconds)",
                        Bundles.describe(bundle));
            }
        } finally {
            update.enter(BundleUpdate.Phase.AWAY);
            update.keepers.decrementAndGet();
        }
    }

    /** The caller becomes one of its keepers. */
    private synchronized BundleUpdate open(Bundle bundle) {
        BundleUpdate known = updates.get(bundle);
        BundleUpdate update = known != null ? known : new BundleUpdate(bundle);
        update.keepers.incrementAndGet();
        if (known == null) {
            updates.put(bundle, update);
            Threads.execute(() -> watch(update));
        }
        return update;
    }

    private void watch(BundleUpdate update) {
        boolean refreshed = false;
        try {
            while (update.equals(updates.get(update.bundle))) {
                LockSupport.parkNanos(POLL.toNanos());
                synchronized (update.repairs) {
                    if (!isOver(update) || fallBack(update)) {
                        continue;
                    }
                    if (!refreshed && hidesServices(update.bundle)) {
                        refreshed = true;
                        LOG.info(
                                "Refreshing the users of {}, which cannot see its new services",
                                Bundles.describe(update.bundle));
                        Bundles.refresh(context, List.of(update.bundle), absenceLimit);
                    } else {
                        forgetIfOver(update);
                    }
                }
            }
        } finally {
            updates.remove(update.bundle, update);
            update.end();
        }
    }

    private boolean fallBack(BundleUpdate update) {
        Optional<PluginFallback.Checkpoint> restored =
                Optional.ofNullable(update.checkpoint).flatMap(fallback::restoreIfWorse);
        restored.ifPresent(checkpoint -> update.checkpoint = checkpoint);
        return restored.isPresent();
    }

    /** The bundle may have stopped again since the last look. */
    private synchronized void forgetIfOver(BundleUpdate update) {
        if (isOver(update)) {
            updates.remove(update.bundle, update);
        }
    }

    private boolean isOver(BundleUpdate update) {
        Bundle bundle = update.bundle;
        return update.keepers.get() == 0
                && (!Bundles.isDueToRun(context, bundle)
                        || update.isSettled(absenceLimit, stepLimit)
                        || (bundle.getState() == Bundle.INSTALLED
                                && BundleProblems.unresolved(context, bundle) != null));
    }

    /** After an update without a refresh, a web bundle is still wired to the old classes of the services' types. */
    private boolean hidesServices(Bundle library) {
        return library.getState() == Bundle.ACTIVE
                && Dependents.wiredTo(library)
                        .filter(user -> extender.deployment(user) != null)
                        .anyMatch(user -> Dependents.servicesOf(library)
                                .anyMatch(service -> Dependents.typesOf(service)
                                        .anyMatch(type -> !service.isAssignableTo(user, type))));
    }
}
