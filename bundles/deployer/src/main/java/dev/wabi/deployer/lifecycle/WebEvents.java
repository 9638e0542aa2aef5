package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Bundles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
final class WebEvents implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebEvents.class);
    private static final String TOPIC = "org/osgi/service/web/";

    private final BundleContext context;
    private final Bundle extender;
    private final ServiceTracker<Object, Poster> admins;

    WebEvents(BundleContext context) {
        this.context = context;
        extender = context.getBundle();
        admins = new ServiceTracker<>(context, "org.osgi.service.event.EventAdmin", null) {
            @Override
            public @Nullable Poster addingService(ServiceReference<Object> reference) {
                Object service = context.getService(reference);
                return service == null ? null : new Poster(service);
            }
        };
        admins.open();
    }

    void post(Container container, Claim claim, AppEvent.Phase phase) {
        post(container, claim, phase, null, Map.of());
    }

    void post(Container container, Claim claim, AppEvent.Phase phase, @Nullable String reason, Map<String, ?> more) {
        try {
            container
                    .bus()
                    .publish(new AppEvent.LifeCycle(
                            claim.contextPath(), phase, claim.bundle().getBundleId(), reason));
            Poster poster = admins.getService();
            if (poster != null) {
                Map<String, Object> properties = new HashMap<>(more);
                describe(claim.bundle(), "bundle", properties);
                describe(extender, "extender.bundle", properties);
                properties.put("context.path", ContextPaths.display(claim.contextPath()));
                properties.put("timestamp", System.currentTimeMillis());
                poster.post(TOPIC + phase.name(), properties);
            }
        } catch (RuntimeException e) {
            LOG.warn("Cannot post the event {} of {}", phase, claim.describe(), e);
        }
    }

    void postCollision(Container container, Claim claim, String reason) {
        List<Long> rivals = Stream.of(context.getBundles())
                .filter(bundle -> claim.contextPath().equals(WebPaths.of(bundle)))
                .map(Bundle::getBundleId)
                .toList();
        String path = ContextPaths.display(claim.contextPath());
        post(container, claim, AppEvent.Phase.FAILED, reason, Map.of("collision", path, "collision.bundles", rivals));
    }

    @Override
    public void close() {
        admins.close();
    }

    private static void describe(Bundle bundle, String prefix, Map<String, Object> properties) {
        properties.put(prefix, bundle);
        properties.put(prefix + ".id", bundle.getBundleId());
        properties.put(prefix + ".symbolicName", Bundles.name(bundle));
        properties.put(prefix + ".version", bundle.getVersion());
    }

    /** The only class that needs Event Admin's package, which is imported when the service first appears. */
    private static final class Poster {
        private final EventAdmin admin;

        Poster(Object service) {
            admin = (EventAdmin) service;
        }

        void post(String topic, Map<String, Object> properties) {
            admin.postEvent(new Event(topic, properties));
        }
    }
}
