package dev.wabi.naming;

import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The OSGi services that one app has looked up. */
final class ServiceLookup {
    /** The service property of OSGi Compendium chapter 126. */
    private static final String JNDI_NAME = "osgi.jndi.service.name";
    /** Bundles start in no order, so a service may come a little after the app that needs it. */
    private static final Duration START_WAIT = Duration.ofSeconds(5);

    private final BundleContext context;
    private final ClassLoader app;
    private final long waitsUntil = System.nanoTime() + START_WAIT.toNanos();
    private final Map<ServiceReference<?>, Object> held = new ConcurrentHashMap<>();

    ServiceLookup(BundleContext context, ClassLoader app) {
        this.context = context;
        this.app = app;
    }

    /** @param target a service's name, or a filter */
    static String filter(String target) throws InvalidSyntaxException {
        if (target.startsWith("(")) {
            return FrameworkUtil.createFilter(target).toString();
        }
        String name = target.replaceAll("[\\\\*()]", "\\\\$0");
        return FrameworkUtil.createFilter("(|(" + JNDI_NAME + "=" + name + ")(dataSourceName=" + name + "))")
                .toString();
    }

    /** The best ranked service that matches and is of the type as the app knows it, or null. */
    @Nullable
    Object find(@Nullable String type, String filter) {
        try {
            Class<?> wanted = type == null ? Object.class : Class.forName(type, false, app);
            Object service = best(wanted, filter);
            while (service == null && waitsUntil - System.nanoTime() > 0) {
                Thread.sleep(50);
                service = best(wanted, filter);
            }
            return service;
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ClassNotFoundException | InvalidSyntaxException nothingCanMatch) {
            return null;
        }
    }

    void release() {
        try {
            held.keySet().forEach(context::ungetService);
        } catch (IllegalStateException bundleStopped) {
            // The framework has released them.
        }
        held.clear();
    }

    private @Nullable Object best(Class<?> type, String filter) throws InvalidSyntaxException {
        held.keySet().removeIf(reference -> reference.getBundle() == null);
        ServiceReference<?>[] matches = context.getAllServiceReferences(null, filter);
        return Stream.ofNullable(matches)
                .flatMap(Stream::of)
                .sorted(Comparator.reverseOrder())
                .map(this::hold)
                .filter(type::isInstance)
                .findFirst()
                .orElse(null);
    }

    private @Nullable Object hold(ServiceReference<?> reference) {
        Object service = context.getService(reference);
        if (service != null && held.put(reference, service) != null) {
            context.ungetService(reference);
        }
        return service;
    }
}
