package dev.wabi.dispatcher.plugin;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.plugin.PluginProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.util.tracker.ServiceTracker;
import org.osgi.util.tracker.ServiceTrackerCustomizer;

/** Brings together the services that ask to join an app and the running versions of that app, in either order. */
@Component(
        service = PluginRegistry.class,
        property = {"osgi.command.scope=web", "osgi.command.function=plugins"})
public final class PluginRegistry {
    private final List<Offer> offers = new ArrayList<>();
    private final List<Contributions> apps = new ArrayList<>();
    private final ServiceTracker<Object, AtomicReference<Offer>> tracker;

    @Activate
    public PluginRegistry(BundleContext context) throws InvalidSyntaxException {
        tracker = new ServiceTracker<>(
                context, context.createFilter("(" + PluginProperties.APP + "=*)"), new Watcher(context));
        // Those of another class space too, so that they can be told what is wrong.
        tracker.open(true);
    }

    @Deactivate
    void deactivate() {
        tracker.close();
    }

    /** Lets the present and all later offers join an app, until it is detached. */
    public void attach(Contributions app) {
        List<Offer> present;
        synchronized (this) {
            apps.add(app);
            present = offers.stream()
                    .filter(offer -> offer.contextPath().equals(app.target()))
                    .toList();
        }
        present.forEach(app::join);
    }

    public void detach(Contributions app) {
        synchronized (this) {
            apps.remove(app);
        }
        app.close();
    }

    /** The command {@code web:plugins}: every contribution, those whose app is not there included. */
    public synchronized String plugins() {
        StringJoiner lines = new StringJoiner(System.lineSeparator()).setEmptyValue("No plugins");
        for (Offer offer : offers) {
            List<Contributions> versions = versionsFor(offer);
            String state = versions.isEmpty()
                    ? "waiting: no app runs on this path"
                    : versions.get(versions.size() - 1).stateOf(offer);
            lines.add(String.join("  ", ContextPaths.display(offer.contextPath()), offer.name(), offer.origin(), state)
                    .replaceAll("\\p{Cntrl}", " "));
        }
        return lines.toString();
    }

    private void add(Offer offer) {
        List<Contributions> versions;
        synchronized (this) {
            offers.add(offer);
            versions = versionsFor(offer);
        }
        versions.forEach(app -> app.join(offer));
    }

    private void remove(Offer offer) {
        List<Contributions> versions;
        synchronized (this) {
            offer.withdraw();
            offers.remove(offer);
            versions = versionsFor(offer);
        }
        versions.forEach(app -> app.leave(offer));
    }

    private List<Contributions> versionsFor(Offer offer) {
        return apps.stream()
                .filter(app -> offer.contextPath().equals(app.target()))
                .toList();
    }

    private final class Watcher implements ServiceTrackerCustomizer<Object, AtomicReference<Offer>> {
        private final BundleContext context;

        Watcher(BundleContext context) {
            this.context = context;
        }

        @Override
        public @Nullable AtomicReference<Offer> addingService(ServiceReference<Object> reference) {
            Bundle bundle = reference.getBundle();
            if (bundle == null) {
                return null;
            }
            Offer offer = new Offer(context, reference, bundle);
            add(offer);
            return new AtomicReference<>(offer);
        }

        @Override
        public void modifiedService(ServiceReference<Object> reference, AtomicReference<Offer> tracked) {
            Offer changed =
                    new Offer(context, reference, requireNonNull(tracked.get()).bundle());
            remove(tracked.getAndSet(changed));
            add(changed);
        }

        @Override
        public void removedService(ServiceReference<Object> reference, AtomicReference<Offer> tracked) {
            remove(requireNonNull(tracked.get()));
        }
    }
}
