package dev.wabi.dispatcher.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.app.BundlePlugins;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.plugin.PluginProperties;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.whiteboard.WhiteboardReport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.util.tracker.ServiceTracker;
import org.osgi.util.tracker.ServiceTrackerCustomizer;

/** Brings together the services that ask to join an app and the running versions of that app, in either order. */
@Component(
        service = PluginRegistry.class,
        property = {"osgi.command.scope=web", "osgi.command.function=plugins"})
public final class PluginRegistry {
    /** How long a start waits for a plugin. */
    private static final Duration USUAL_WAIT = Duration.ofSeconds(2);

    /** While another version serves with a plugin, waiting costs nothing, and going on would lose its filter. */
    private static final Duration WAIT_IN_SWAP = Duration.ofSeconds(30);

    private final List<PluginService> services = new ArrayList<>();
    private final List<Contributions> apps = new ArrayList<>();
    private final ServiceTracker<Object, AtomicReference<PluginService>> tracker;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    private volatile @Nullable WhiteboardReport whiteboard;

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

    /** Lets the present and all later services join an app, until it is detached. */
    public void attach(Contributions app) {
        List<PluginService> present;
        synchronized (this) {
            apps.add(app);
            present = services.stream()
                    .filter(plugin -> plugin.joins(app.target()))
                    .toList();
        }
        present.forEach(plugin ->
                app.join(plugin, System.nanoTime() + waitFor(plugin, app).toNanos()));
    }

    public void detach(Contributions app) {
        synchronized (this) {
            apps.remove(app);
        }
        app.close();
    }

    public synchronized BundlePlugins of(Bundle bundle) {
        Set<String> contextPaths = new HashSet<>();
        Set<String> offers = new HashSet<>();
        Set<String> running = new HashSet<>();
        Set<String> starting = new HashSet<>();
        Map<String, String> failures = new HashMap<>();
        for (PluginService plugin : services) {
            if (plugin.bundle().equals(bundle)) {
                offers.add(plugin.offer());
                for (Contributions app : versionsFor(plugin)) {
                    boolean isStarting = app.isStarting(plugin);
                    if (isStarting || app.hasJoined(plugin)) {
                        contextPaths.add(requireNonNull(app.target()));
                        (isStarting ? starting : running).add(plugin.name());
                    }
                    app.failureOf(plugin).ifPresent(reason -> failures.put(plugin.name(), reason));
                }
            }
        }
        return new BundlePlugins(contextPaths, offers, running, starting, failures);
    }

    /** The command {@code web:plugins}: every contribution, those whose app is not there included. */
    public String plugins() {
        StringJoiner lines = new StringJoiner(System.lineSeparator()).setEmptyValue("No plugins");
        addPlugins(lines);
        WhiteboardReport report = whiteboard;
        for (WhiteboardReport.Entry entry : report == null ? List.<WhiteboardReport.Entry>of() : report.entries()) {
            AppPart service = entry.part();
            String patterns = service.mappings().isEmpty() ? "" : " on " + String.join(", ", service.mappings());
            lines.add(line(
                    requireNonNullElse(entry.contextPath(), "-"),
                    "whiteboard " + service.name() + patterns,
                    service.origin(),
                    service.state()));
        }
        return lines.toString();
    }

    private static String line(String contextPath, String name, String origin, String state) {
        return String.join("  ", ContextPaths.display(contextPath), name, origin, state)
                .replaceAll("\\p{Cntrl}", " ");
    }

    private synchronized void addPlugins(StringJoiner lines) {
        for (PluginService plugin : services) {
            Map<String, String> states = new TreeMap<>();
            versionsFor(plugin).forEach(app -> states.put(requireNonNull(app.target()), app.stateOf(plugin)));
            plugin.targets().stream()
                    .filter(path -> !path.equals(PluginService.ALL_APPS) || states.isEmpty())
                    .toList()
                    .forEach(path -> states.putIfAbsent(path, "waiting: no app runs on this path"));
            states.forEach((path, state) -> lines.add(line(path, plugin.name(), plugin.origin(), state)));
        }
    }

    private void add(PluginService plugin) {
        List<Contributions> versions;
        synchronized (this) {
            services.add(plugin);
            versions = versionsFor(plugin);
        }
        long deadline = System.nanoTime() + USUAL_WAIT.toNanos();
        versions.forEach(app -> app.join(plugin, deadline));
    }

    private synchronized Duration waitFor(PluginService plugin, Contributions starting) {
        List<Contributions> others = versionsFor(plugin);
        if (others.stream().anyMatch(app -> Objects.equals(app.target(), starting.target()) && app.hasJoined(plugin))) {
            return WAIT_IN_SWAP;
        }
        return others.stream().anyMatch(app -> app.isLate(plugin)) ? Duration.ZERO : USUAL_WAIT;
    }

    private void remove(PluginService plugin) {
        List<Contributions> versions;
        synchronized (this) {
            plugin.withdraw();
            services.remove(plugin);
            versions = versionsFor(plugin);
        }
        versions.forEach(app -> app.leave(plugin));
    }

    private List<Contributions> versionsFor(PluginService plugin) {
        return apps.stream().filter(app -> plugin.joins(app.target())).toList();
    }

    private final class Watcher implements ServiceTrackerCustomizer<Object, AtomicReference<PluginService>> {
        private final BundleContext context;

        Watcher(BundleContext context) {
            this.context = context;
        }

        @Override
        public @Nullable AtomicReference<PluginService> addingService(ServiceReference<Object> reference) {
            Bundle bundle = reference.getBundle();
            if (bundle == null) {
                return null;
            }
            PluginService plugin = new PluginService(context, reference, bundle);
            add(plugin);
            return new AtomicReference<>(plugin);
        }

        @Override
        public void modifiedService(ServiceReference<Object> reference, AtomicReference<PluginService> tracked) {
            PluginService changed = new PluginService(
                    context, reference, requireNonNull(tracked.get()).bundle());
            remove(tracked.getAndSet(changed));
            add(changed);
        }

        @Override
        public void removedService(ServiceReference<Object> reference, AtomicReference<PluginService> tracked) {
            remove(requireNonNull(tracked.get()));
        }
    }
}
