package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.event.Event;
import org.osgi.service.event.EventAdmin;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the listener bus and Event Admin, if there is one, of the life of apps (128.5). */
public final class WebEvents implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebEvents.class);
    private static final String TOPIC = "org/osgi/service/web/";

    private final BundleContext context;
    private final ServiceTracker<Object, Sender> admins;
    /** Event Admin keeps the order only of what one thread posts, and the steps of a deploy run on several. */
    private final SerialQueue outbox = new SerialQueue();

    public WebEvents(BundleContext context) {
        this.context = context;
        admins = new ServiceTracker<>(context, "org.osgi.service.event.EventAdmin", null) {
            @Override
            public @Nullable Sender addingService(ServiceReference<Object> reference) {
                Object service = context.getService(reference);
                return service == null ? null : new Sender(service);
            }
        };
        admins.open();
    }

    void post(ContainerServices container, Bundle bundle, String path, AppEvent.Phase phase) {
        post(container, bundle, new AppEvent.LifeCycle(path, phase, bundle.getBundleId(), null), Map.of());
    }

    void postDeployed(ContainerServices container, Bundle bundle, String path, List<String> faults) {
        String reason = faults.isEmpty() ? null : String.join("; ", faults);
        post(
                container,
                bundle,
                new AppEvent.LifeCycle(path, AppEvent.Phase.DEPLOYED, bundle.getBundleId(), reason),
                Map.of());
    }

    /** For a version that failed before its start. The bundle is null if it was not even installed. */
    public void postRejection(ContainerServices container, @Nullable Bundle bundle, String path, Failure failure) {
        if (bundle == null) {
            container.bus().publish(new AppEvent.LifeCycle(path, AppEvent.Phase.FAILED, -1, failure.reason()));
        } else {
            post(container, bundle, path, AppEvent.Phase.DEPLOYING);
            postFailure(container, bundle, path, failure);
        }
    }

    void postFailure(ContainerServices container, Bundle bundle, String path, Failure failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        post(container, bundle, failed(bundle, path, failure), Map.of("exception", cause));
    }

    void postCollision(ContainerServices container, Bundle bundle, String path, Failure failure) {
        List<Long> rivals = Stream.of(context.getBundles())
                .filter(rival -> path.equals(WebPaths.of(rival)))
                .map(Bundle::getBundleId)
                .toList();
        post(container, bundle, path, AppEvent.Phase.DEPLOYING);
        post(
                container,
                bundle,
                failed(bundle, path, failure),
                Map.of("exception", failure, "collision", ContextPaths.display(path), "collision.bundles", rivals));
    }

    @Override
    public void close() {
        Threads.await(outbox.run(() -> {}), BoundedStart.GRACE);
        admins.close();
    }

    private static AppEvent.LifeCycle failed(Bundle bundle, String path, Failure failure) {
        return new AppEvent.LifeCycle(path, AppEvent.Phase.FAILED, bundle.getBundleId(), failure.reason());
    }

    private void post(ContainerServices container, Bundle bundle, AppEvent.LifeCycle event, Map<String, ?> more) {
        try {
            container.bus().publish(event);
            Sender sender = admins.getService();
            if (sender != null) {
                Map<String, Object> properties = new HashMap<>(more);
                describe(bundle, "bundle", properties);
                describe(context.getBundle(), "extender.bundle", properties);
                properties.put("context.path", ContextPaths.display(event.contextPath()));
                properties.put("timestamp", System.currentTimeMillis());
                outbox.execute(() -> sender.send(TOPIC + event.phase().name(), properties));
            }
        } catch (RuntimeException e) {
            LOG.warn("Cannot post the event {} of {}", event.phase(), Bundles.describe(bundle), e);
        }
    }

    private static void describe(Bundle bundle, String prefix, Map<String, Object> properties) {
        properties.put(prefix, bundle);
        properties.put(prefix + ".id", bundle.getBundleId());
        properties.put(prefix + ".symbolicName", Bundles.name(bundle));
        properties.put(prefix + ".version", bundle.getVersion());
    }

    /** The only class that needs Event Admin's package, which is imported when the service first appears. */
    private static final class Sender {
        private final EventAdmin admin;

        Sender(Object service) {
            admin = (EventAdmin) service;
        }

        void send(String topic, Map<String, Object> properties) {
            admin.sendEvent(new Event(topic, properties));
        }
    }
}
