package dev.wabi.deployer.lifecycle;

import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** The controllers of all context paths, and the container that their apps run on. */
public final class PathControllers {
    private final BundleContext context;
    private final AppRunner runner;
    private final Duration reservation;
    private final Map<String, PathController> byPath = new HashMap<>();
    private volatile @Nullable ContainerServices container;

    public PathControllers(BundleContext context, AppRunner runner, Duration reservation) {
        this.context = context;
        this.runner = runner;
        this.reservation = reservation;
    }

    public synchronized PathController at(String contextPath) {
        return byPath.computeIfAbsent(
                contextPath, path -> new PathController(path, runner, this::canReturn, reservation, container));
    }

    public synchronized Map<String, PathController> all() {
        return new TreeMap<>(byPath);
    }

    /** The paths that the router has been given. */
    public List<String> routed() {
        return all().entrySet().stream()
                .filter(path -> path.getValue().state().answer() != PathState.Answer.NOT_FOUND)
                .map(Map.Entry::getKey)
                .toList();
    }

    public @Nullable ContainerServices container() {
        return container;
    }

    /** Settings that were saved just before a deploy or a reload must not miss the app's start. */
    public void rereadSettings() {
        Optional.ofNullable(container())
                .ifPresent(services -> services.rereadSettings().run());
    }

    /** Whether a failure can be blamed on an app, rather than on a container that is going down. */
    public boolean isRunning() {
        return container != null && Bundles.isFrameworkActive(context);
    }

    /** Waits for a container that is about to come, and says whether there is one. */
    public synchronized boolean awaitContainer(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (container == null && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        return container != null;
    }

    /** Makes the requests of every known path wait. Its app starts when its lease is closed. */
    public synchronized Map<PathController, PathController.Lease> attach(ContainerServices attached) {
        Map<PathController, PathController.Lease> leases = new LinkedHashMap<>();
        for (PathController controller : all().values()) {
            leases.put(controller, controller.expect());
            controller.attach(attached);
        }
        container = attached;
        notifyAll();
        return leases;
    }

    /** Returns when all apps have stopped, with their sessions kept. */
    public void detach() {
        Collection<PathController> controllers;
        synchronized (this) {
            container = null;
            controllers = all().values();
        }
        Threads.await(Batch.forEach(controllers, PathController::detach));
    }

    private boolean canReturn(Bundle bundle) {
        return Bundles.isMeantToRun(bundle) && BundleProblems.unresolved(context, bundle) == null;
    }
}
