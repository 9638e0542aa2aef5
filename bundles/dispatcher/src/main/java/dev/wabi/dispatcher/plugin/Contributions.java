package dev.wabi.dispatcher.plugin;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.app.Mount;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.BundleFolder;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/** What has joined one version of an app. The lock covers its maps only: plugins are called outside it. */
public final class Contributions {
    private static final String REFUSAL = "the app refuses contributions (plugins.accept is false)";

    private final AppContext app;
    private final boolean accepts;
    private final List<String> required;

    /** By the plugin, or by a token of the alias. */
    private final Map<Object, Contribution> joined = new LinkedHashMap<>();

    private final Map<PluginService, String> refused = new LinkedHashMap<>();
    private final Map<PluginService, PluginStart> starts = new LinkedHashMap<>();
    private final List<BundleFolder> folders = new ArrayList<>();
    private Map<Contribution, String> displaced = Map.of();
    private @Nullable RoutingTable own;
    private boolean closed;

    public Contributions(AppContext app) throws AppStartException {
        this.app = app;
        String accept = app.definition().setting("plugins.accept").orElse("true");
        if (!accept.matches("(?i)true|false")) {
            throw new AppStartException("The app's setting plugins.accept is \"" + accept + "\", not true or false");
        }
        this.accepts = Boolean.parseBoolean(accept);
        this.required = Arrays.stream(
                        app.definition().setting("plugins.required").orElse("").split("[,\\n]"))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    public synchronized void setOwnTable(RoutingTable table) {
        own = table;
        publish();
    }

    public synchronized void changeOwnTable(UnaryOperator<RoutingTable> change) {
        setOwnTable(change.apply(requireNonNull(own)));
    }

    public Mount mount(String pattern, AliasedServlet servlet) throws ServletException {
        Contribution contribution = Contribution.mount(pattern, servlet, app);
        Object key = new Object();
        if (!add(key, contribution)) {
            contribution.release().run();
            throw new ServletException("The context of alias " + servlet.alias() + " has stopped");
        }
        return destroyServlet -> remove(key, destroyServlet);
    }

    public synchronized List<AppPart> listeners() {
        return joined.values().stream()
                .filter(each -> each.listener() != null)
                .map(Contribution::part)
                .toList();
    }

    public synchronized List<AppPart> rejected() {
        List<AppPart> parts = new ArrayList<>();
        refused.forEach((plugin, reason) -> parts.add(plugin.describe(reason)));
        displaced.forEach((each, reason) -> parts.add(new AppPart(
                each.part().name(),
                each.part().className(),
                each.part().mappings(),
                each.part().origin(),
                reason)));
        return parts;
    }

    /** A sentence for each plugin whose start is overdue. */
    public synchronized List<String> latePlugins() {
        return starts.entrySet().stream()
                .filter(start -> start.getValue().isLate())
                .map(start -> "The plugin " + start.getKey().name() + " has not joined: "
                        + start.getValue().describe())
                .toList();
    }

    /** The path that plugins name; null for a context of the Http Service, which is no app of theirs. */
    @Nullable
    String target() {
        return app.files().root() == null ? null : app.definition().contextPath();
    }

    synchronized String stateOf(PluginService plugin) {
        Contribution contribution = joined.get(plugin);
        String reason = contribution == null ? refused.get(plugin) : displaced.get(contribution);
        if (reason != null || contribution != null) {
            return reason != null ? "rejected: " + reason : "running";
        }
        return isLate(plugin)
                ? "starting: " + requireNonNull(starts.get(plugin)).describe()
                : "starting";
    }

    synchronized boolean hasJoined(PluginService plugin) {
        return joined.containsKey(plugin);
    }

    synchronized boolean isStarting(PluginService plugin) {
        return !closed && !joined.containsKey(plugin) && !refused.containsKey(plugin);
    }

    synchronized boolean isLate(PluginService plugin) {
        PluginStart start = starts.get(plugin);
        return start != null && start.isLate();
    }

    /** Why it could not start, unless that is the app's doing. */
    synchronized Optional<String> failureOf(PluginService plugin) {
        return Optional.ofNullable(refused.get(plugin)).filter(reason -> !reason.equals(REFUSAL));
    }

    /** Starts a plugin, and waits for that until the deadline. One that takes longer joins when it is done. */
    void join(PluginService plugin, long deadlineNanos) {
        PluginStart start = new PluginStart(plugin, app.definition().classLoader(), () -> start(plugin));
        synchronized (this) {
            starts.put(plugin, start);
            start.begin();
        }
        if (!start.await(deadlineNanos)) {
            app.logger().warn("Plugin {} of {} has not joined: {}", plugin.name(), plugin.origin(), start.describe());
        }
    }

    private void start(PluginService plugin) {
        try {
            if (!accepts && !required.contains(plugin.name())) {
                throw new RejectedException(REFUSAL);
            }
            Contribution contribution = Contribution.start(plugin, app);
            if (!add(plugin, contribution)) {
                contribution.release().run();
            } else if (isLate(plugin)) {
                app.logger().info("Plugin {} of {} has joined", plugin.name(), plugin.origin());
            }
        } catch (RejectedException rejected) {
            refuse(plugin, String.valueOf(rejected.getMessage()));
        } finally {
            synchronized (this) {
                starts.remove(plugin);
            }
        }
    }

    void leave(PluginService plugin) {
        synchronized (this) {
            refused.remove(plugin);
            Optional.ofNullable(starts.remove(plugin)).ifPresent(PluginStart::interrupt);
        }
        remove(plugin, true);
    }

    /** Ends the filters and servlets, which go before the app's own. The app has drained, so nothing is waited for. */
    public void releaseHandlers() {
        release(each -> each.listener() == null);
    }

    /** Ends the listeners too, once they have heard of the sessions that end with the app. */
    void close() {
        release(each -> true);
    }

    /** The table stays as it is, for requests that outlived the drain. */
    private void release(Predicate<Contribution> which) {
        List<Contribution> leaving;
        synchronized (this) {
            closed = true;
            leaving = new ArrayList<>(joined.values().stream().filter(which).toList());
            joined.values().removeIf(which);
        }
        Collections.reverse(leaving);
        leaving.forEach(contribution -> contribution.release().run());
    }

    private synchronized void refuse(PluginService plugin, String reason) {
        if (!plugin.isWithdrawn()) {
            refused.put(plugin, reason);
            app.logger().warn("Plugin {} of {} is rejected: {}", plugin.name(), plugin.origin(), reason);
        }
    }

    private synchronized boolean add(Object key, Contribution contribution) {
        if (closed || (key instanceof PluginService plugin && plugin.isWithdrawn())) {
            return false;
        }
        joined.put(key, contribution);
        if (contribution.listener() != null) {
            app.listeners().add(contribution.listener());
        }
        publish();
        return true;
    }

    private void remove(Object key, boolean release) {
        Contribution gone;
        synchronized (this) {
            gone = joined.remove(key);
            if (gone == null) {
                return;
            }
            if (gone.listener() != null) {
                app.listeners().remove(gone.listener());
            }
            publish();
        }
        if (!app.routing().isHeld()) {
            drain(gone);
        } else if (gone.servlet() != null) {
            // Whoever holds the requests has waited for those in flight, but the servlet's streams must still end.
            Thread thread = new Thread(() -> drain(gone), "wabi-plugin-drain");
            thread.setDaemon(true);
            thread.start();
        }
        synchronized (this) {
            folders.remove(gone.folder());
            app.files().setPluginFolders(folders);
        }
        if (release) {
            gone.release().run();
        }
    }

    private void drain(Contribution gone) {
        if (!app.routing().awaitRetired(app.options().pluginDrain())) {
            app.logger()
                    .warn(
                            "{} leaves while requests that began with it still run",
                            gone.part().name());
        }
    }

    private void publish() {
        RoutingTable base = requireNonNull(own);
        TableMerge merge = joined.isEmpty() && required.isEmpty()
                ? new TableMerge(base, Map.of())
                : TableMerge.of(base, joined.values(), required);
        merge.displaced().forEach((each, reason) -> {
            if (!displaced.containsKey(each)) {
                app.logger()
                        .warn(
                                "Plugin {} of {} is rejected: {}",
                                each.part().name(),
                                each.part().origin(),
                                reason);
            }
        });
        displaced = merge.displaced();
        // The folder of one that has left stays until its requests have ended.
        for (Contribution each : joined.values()) {
            BundleFolder folder = each.folder();
            folders.remove(folder);
            if (folder != null && !displaced.containsKey(each)) {
                folders.add(folder);
            }
        }
        app.files().setPluginFolders(folders);
        app.routing().publish(merge.table(), !joined.isEmpty() || base.whiteboard() != null);
    }
}
