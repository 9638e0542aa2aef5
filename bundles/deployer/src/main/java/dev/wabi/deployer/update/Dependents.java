package dev.wabi.deployer.update;

import dev.wabi.api.config.ServiceProperties;
import dev.wabi.deployer.support.Bundles;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.wiring.BundleRevisions;

/** Finds who uses a bundle. One that gets a service for each request is known only by its look-ups. */
public final class Dependents implements FindHook {
    /** By provider, those that have been seen with one of its services. */
    private final Map<Bundle, Set<Bundle>> consumers = new ConcurrentHashMap<>();

    @Override
    public void find(
            BundleContext context,
            @Nullable String name,
            @Nullable String filter,
            boolean allServices,
            Collection<ServiceReference<?>> references) {
        // Who asks for every service, as a console does, depends on none.
        if (name != null || filter != null) {
            references.forEach(reference -> note(context.getBundle(), reference));
        }
    }

    /** A refresh may stop a consumer before its provider. */
    void noteServicesInUse(Bundle consumer) {
        stream(consumer.getServicesInUse()).forEach(reference -> note(consumer, reference));
    }

    void forget(Bundle uninstalled) {
        consumers.remove(uninstalled);
        consumers.values().forEach(known -> known.remove(uninstalled));
    }

    /** The bundle first, and then all that use its packages or services, directly or through others. */
    Set<Bundle> closureOf(Bundle bundle) {
        Set<Bundle> found = new LinkedHashSet<>();
        Deque<Bundle> next = new ArrayDeque<>(List.of(bundle));
        while (!next.isEmpty()) {
            Bundle each = next.pop();
            if (each.getState() != Bundle.UNINSTALLED && !isContainer(each) && found.add(each)) {
                next.addAll(consumers.getOrDefault(each, Set.of()));
                servicesOf(each)
                        .flatMap(service -> stream(service.getUsingBundles()))
                        .forEach(next::add);
                wiredTo(each).forEach(next::add);
            }
        }
        return found;
    }

    /** To any of its revisions. */
    static Stream<Bundle> wiredTo(Bundle provider) {
        return provider.adapt(BundleRevisions.class).getRevisions().stream()
                .map(revision -> revision.getWiring())
                .filter(Objects::nonNull)
                .map(wiring -> wiring.getProvidedWires(null))
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .map(wire -> wire.getRequirer().getBundle());
    }

    static Stream<ServiceReference<?>> servicesOf(Bundle bundle) {
        try {
            return stream(bundle.getRegisteredServices());
        } catch (IllegalStateException uninstalled) {
            return Stream.empty();
        }
    }

    static Stream<String> typesOf(ServiceReference<?> service) {
        return ServiceProperties.strings(service.getProperty(Constants.OBJECTCLASS));
    }

    /** Wabi's own bundles use every plugin and serve every app, and apps restart with them anyway. */
    private static boolean isContainer(Bundle bundle) {
        String name = Bundles.name(bundle);
        return bundle.getBundleId() == 0 || (name.startsWith("dev.wabi.") && !name.startsWith("dev.wabi.example"));
    }

    private void note(Bundle consumer, ServiceReference<?> service) {
        Bundle provider = service.getBundle();
        if (provider != null) {
            consumers
                    .computeIfAbsent(provider, first -> ConcurrentHashMap.newKeySet())
                    .add(consumer);
        }
    }

    private static <T> Stream<T> stream(T @Nullable [] items) {
        return items == null ? Stream.empty() : Stream.of(items);
    }
}
