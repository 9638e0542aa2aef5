package dev.wabi.deployer;

import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.folder.DeployFolder;
import dev.wabi.deployer.folder.FolderWatch;
import dev.wabi.deployer.lifecycle.Container;
import dev.wabi.deployer.lifecycle.Slot;
import dev.wabi.deployer.lifecycle.Slots;
import dev.wabi.deployer.store.Plan;
import dev.wabi.deployer.store.Toolbox;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the apps up on each container that comes, in such an order that no client sees 404, and scans in between. */
final class Coordinator implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);

    private final Toolbox tools;
    private final DeployFolder folder;
    private final HeldPaths heldPaths;
    private final FolderWatch watch;
    private final SerialQueue queue = new SerialQueue();
    private final CompletableFuture<Boolean> frameworkStarted = new CompletableFuture<>();
    private volatile @Nullable Container wanted;
    private volatile @Nullable ServiceRegistration<Condition> ready;
    private boolean restored;
    private String lastScanProblem = "";

    Coordinator(Toolbox tools, DeployFolder folder, HeldPaths heldPaths, Path deploy, Duration poll) {
        this.tools = tools;
        this.folder = folder;
        this.heldPaths = heldPaths;
        // Bundles start in no order, so only a started framework has shown all of its web bundles.
        tools.context().addFrameworkListener(event -> noteFrameworkState());
        noteFrameworkState();
        this.watch =
                new FolderWatch(deploy, poll, () -> queue.submit(this::scan).get());
    }

    void attach(Container container) {
        wanted = container;
        Threads.after(frameworkStarted, () -> queue.execute(() -> open(container)));
    }

    void detach(Container container) {
        synchronized (this) {
            wanted = null;
            container.router().complete(false);
        }
        tools.slots().detach();
    }

    @Override
    public void close() {
        watch.close();
        Threads.await(queue.run(() -> {}), tools.timeouts().stop());
        Optional.ofNullable(ready).ifPresent(ServiceRegistration::unregister);
        if (restored && Bundles.system(tools.context()).getState() == Bundle.ACTIVE) {
            heldPaths.save(tools.slots().routedPaths());
        }
    }

    private void noteFrameworkState() {
        if (!frameworkStarted.isDone() && Bundles.system(tools.context()).getState() == Bundle.ACTIVE) {
            frameworkStarted.complete(true);
        }
    }

    private boolean isWanted(Container container) {
        return container.equals(wanted);
    }

    private void open(Container container) {
        if (!isWanted(container)) {
            return;
        }
        Slots slots = tools.slots();
        restore();
        List<Plan> plans = plan(ready == null);
        synchronized (this) {
            if (isWanted(container)) {
                slots.attach(container);
                container.router().complete(true);
            }
        }
        // A path with a new file gets that version first, so that the old one never runs beside it needlessly.
        Set<Slot> planned =
                plans.stream().map(plan -> slots.at(plan.contextPath())).collect(Collectors.toSet());
        List<Slot> others =
                slots.all().stream().filter(slot -> !planned.contains(slot)).toList();
        CompletableFuture<?> started = CompletableFuture.allOf(Batch.forEach(others, Slot::resume), folder.run(plans));
        if (ready == null) {
            Threads.after(started, () -> queue.execute(() -> Threads.after(folder.retry(), () -> announce(container))));
        }
    }

    private void restore() {
        if (!restored) {
            restored = true;
            heldPaths.take().forEach(tools.slots()::at);
            try {
                folder.restore();
                tools.unpacker().sweep(tools.context());
            } catch (IOException | RuntimeException e) {
                LOG.error("The installed apps cannot be read: {}", e.toString());
            }
        }
    }

    private void announce(Container container) {
        queue.execute(() -> {
            if (ready == null && isWanted(container)) {
                ready = tools.context()
                        .registerService(
                                Condition.class,
                                Condition.INSTANCE,
                                FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, WebRuntime.READY_CONDITION)));
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each deploy reports its own outcome.
    private boolean scan() {
        if (tools.slots().container() == null) {
            return false;
        }
        try {
            List<Plan> plans = plan(false);
            folder.retry();
            if (!plans.isEmpty()) {
                folder.run(plans);
            }
        } catch (RuntimeException e) {
            LOG.error("A scan of the deploy folder failed", e);
        }
        return folder.isWaiting();
    }

    private List<Plan> plan(boolean atStart) {
        try {
            List<Plan> plans = folder.scan(atStart);
            lastScanProblem = "";
            return plans;
        } catch (IOException | RuntimeException e) {
            if (!lastScanProblem.equals(e.toString())) {
                lastScanProblem = e.toString();
                LOG.error("The deploy folder cannot be read: {}", lastScanProblem);
            }
            return List.of();
        }
    }
}
