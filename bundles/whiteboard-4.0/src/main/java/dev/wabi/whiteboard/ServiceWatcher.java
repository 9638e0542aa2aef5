package dev.wabi.whiteboard;

import static java.util.Objects.requireNonNullElse;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_RESOURCE_PATTERN;

import dev.wabi.whiteboard.binding.Binder;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.whiteboard.Preprocessor;
import org.osgi.util.tracker.ServiceTracker;
import org.osgi.util.tracker.ServiceTrackerCustomizer;

/** Follows the whiteboard services in the registry, and hands those that target this runtime to the binder. */
final class ServiceWatcher implements ServiceTrackerCustomizer<Object, ServiceReference<Object>> {
    private static final String CANDIDATES = "(|(objectClass=javax.servlet.*)(objectClass=%s)(objectClass=%s)(%s=*))"
            .formatted(
                    ServletContextHelper.class.getName(),
                    Preprocessor.class.getName(),
                    HTTP_WHITEBOARD_RESOURCE_PATTERN);

    private final Binder binder;
    private final Supplier<Dictionary<String, Object>> runtime;
    private final Runnable afterChange;
    private final ServiceTracker<Object, ServiceReference<Object>> tracker;
    private final Map<ServiceReference<?>, List<WhiteboardService>> known = new HashMap<>();

    /** False while the tracker opens and closes: the services that are there then start, and stop, together. */
    private boolean following;

    ServiceWatcher(
            BundleContext context, Binder binder, Supplier<Dictionary<String, Object>> runtime, Runnable afterChange)
            throws InvalidSyntaxException {
        this.binder = binder;
        this.runtime = runtime;
        this.afterChange = afterChange;
        tracker = new ServiceTracker<>(context, context.createFilter(CANDIDATES), this);
    }

    void open() {
        // Those of another class space too, so that they can be told what is wrong.
        tracker.open(true);
        synchronized (this) {
            following = true;
        }
        retarget();
    }

    void close() {
        Runnable work;
        synchronized (this) {
            following = false;
            work = binder.change(all().toList(), List.of());
        }
        work.run();
        tracker.close();
    }

    /** Looks at each service's target again, after the runtime's properties have changed. */
    void retarget() {
        Runnable work;
        synchronized (this) {
            if (!following) {
                return;
            }
            work = binder.change(
                    all().filter(service -> !service.targets(runtime)).toList(), targeting(all()));
        }
        work.run();
        afterChange.run();
    }

    @Override
    public ServiceReference<Object> addingService(ServiceReference<Object> reference) {
        replace(reference, WhiteboardService.of(reference));
        return reference;
    }

    @Override
    public void modifiedService(ServiceReference<Object> reference, ServiceReference<Object> same) {
        replace(reference, WhiteboardService.of(reference));
    }

    @Override
    public void removedService(ServiceReference<Object> reference, ServiceReference<Object> same) {
        replace(reference, List.of());
    }

    private void replace(ServiceReference<?> reference, List<WhiteboardService> present) {
        Runnable work;
        synchronized (this) {
            List<WhiteboardService> before = requireNonNullElse(
                    present.isEmpty() ? known.remove(reference) : known.put(reference, present), List.of());
            if (!following || (before.isEmpty() && present.isEmpty())) {
                return;
            }
            work = binder.change(before, targeting(present.stream()));
        }
        work.run();
        afterChange.run();
    }

    private Stream<WhiteboardService> all() {
        return known.values().stream().flatMap(List::stream);
    }

    private List<WhiteboardService> targeting(Stream<WhiteboardService> services) {
        return services.filter(service -> service.targets(runtime)).toList();
    }
}
