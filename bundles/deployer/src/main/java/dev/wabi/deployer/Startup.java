package dev.wabi.deployer;

import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.folder.DeployFolder;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.rollout.Retries;
import dev.wabi.deployer.rollout.Rollout;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.condition.Condition;

/** Brings the apps up on each container that comes, in such an order that no client sees 404, and scans in between. */
final class Startup implements AutoCloseable {
    private final BundleContext context;
    private final PathControllers paths;
    private final DeployFolder folder;
    private final Retries retries;
    private final SerialQueue queue = new SerialQueue();
    private final CompletableFuture<Boolean> frameworkStarted = new CompletableFuture<>();

    private @Nullable Supplier<List<Rollout.Planned>> recovery;
    private volatile @Nullable ContainerServices wanted;
    private volatile @Nullable ServiceRegistration<Condition> ready;

    /** @param recovery runs once, before the first app starts, and returns the deploys that it leaves to be done */
    Startup(
            BundleContext context,
            PathControllers paths,
            DeployFolder folder,
            Retries retries,
            Supplier<List<Rollout.Planned>> recovery) {
        this.context = context;
        this.paths = paths;
        this.folder = folder;
        this.retries = retries;
        this.recovery = recovery;
        // Bundles start in no order, so only a started framework has shown all of its web bundles.
        context.addFrameworkListener(event -> noteFrameworkState());
        noteFrameworkState();
    }

    void attach(ContainerServices container) {
        wanted = container;
        Threads.after(frameworkStarted, () -> queue.execute(() -> open(container)));
    }

    void detach(ContainerServices container) {
        synchronized (this) {
            wanted = null;
            container.router().complete(false);
        }
        paths.detach();
    }

    /** Looks at the deploy folder once, and says whether a change is being waited for. */
    @SuppressWarnings("FutureReturnValueIgnored") // Each deploy reports its own outcome.
    boolean scan() throws Failure {
        return Failure.await(queue.submit(() -> {
            if (paths.container() == null) {
                return false;
            }
            Batch.forEach(folder.scan(false), Rollout.Planned::run);
            retries.run();
            return folder.isWaiting();
        }));
    }

    @Override
    public void close() {
        Threads.await(queue.run(() -> {}));
        Optional.ofNullable(ready).ifPresent(ServiceRegistration::unregister);
    }

    private void noteFrameworkState() {
        if (!frameworkStarted.isDone() && Bundles.isFrameworkActive(context)) {
            frameworkStarted.complete(true);
        }
    }

    private void open(ContainerServices container) {
        if (!container.equals(wanted)) {
            return;
        }
        List<Rollout.Planned> starts = new ArrayList<>(recovery == null ? List.of() : recovery.get());
        recovery = null;
        // A path with a new file gets that version first, so that the old one never runs beside it needlessly.
        starts.addAll(folder.scan(ready == null));
        synchronized (this) {
            if (container.equals(wanted)) {
                paths.attach(container)
                        .forEach((path, lease) -> starts.add(0, () -> {
                            lease.close();
                            return path.when(PathState::isSettled);
                        }));
                container.router().complete(true);
            }
        }
        CompletableFuture<?> started = Batch.forEach(starts, Rollout.Planned::run);
        if (ready == null) {
            Threads.after(started, () -> queue.execute(() -> Threads.after(retries.run(), () -> announce(container))));
        }
    }

    private void announce(ContainerServices container) {
        queue.execute(() -> {
            if (ready == null && container.equals(wanted)) {
                ready = context.registerService(
                        Condition.class,
                        Condition.INSTANCE,
                        FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, WebRuntime.READY_CONDITION)));
            }
        });
    }
}
