package dev.wabi.dispatcher.route;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.dispatcher.app.AppDirectory;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.component.annotations.Component;

/** All context paths, aliases and contexts of the whiteboard. Requests read it without a lock. */
@Component(service = {Routes.class, AppDirectory.class})
public final class Routes implements AppDirectory {
    private final Map<String, Route> paths = new ConcurrentHashMap<>();
    private final Map<String, Route.Alias> aliases = new ConcurrentHashMap<>();
    private final WhiteboardRoutes whiteboard = new WhiteboardRoutes();
    /** These go before whatever is routed at their paths. */
    private final Map<String, Hold> holds = new ConcurrentHashMap<>();

    /** Never shrinks. It spares a path of a thousand segments a thousand look-ups. */
    private volatile int longestKey;

    private volatile boolean complete;
    private volatile @Nullable Runnable aliasObserver;
    private long lastAliasId = -1;

    /**
     * The route of a decoded path. The Http Service and the whiteboard settle it between them (OSGi Compendium 140.4),
     * but get it only if their alias or stem is longer than the context path of every app that matches (SRV.11.1).
     */
    @Nullable
    Found find(String path) {
        // Tables are read before holds, so a table that lacks something for an update is never used past its hold.
        List<Route.Whiteboard> contexts = whiteboard.matching(path);
        Found alias = null;
        Found app = null;
        int end = path.length() <= longestKey ? path.length() : path.lastIndexOf('/', longestKey);
        for (; end >= 0 && app == null; end = path.lastIndexOf('/', end - 1)) {
            String prefix = path.substring(0, end);
            Route.Alias mounted = alias == null ? aliases.get(prefix) : null;
            RoutingTable table = mounted == null ? null : mounted.app().table();
            Route route = routeAt(prefix);
            if (route != null) {
                app = new Found(route, prefix, null);
            } else if (mounted != null && mounted.servlet().claims().test(path)) {
                alias = new Found(mounted, "", table);
            }
        }
        for (int i = 0; i < contexts.size(); i++) {
            Found context = Found.of(contexts.get(i));
            if ((app == null
                            || contexts.get(i).stem().length()
                                    > app.contextPath().length())
                    && (alias == null || !context.contextPath().isEmpty())) {
                return context;
            }
        }
        return alias != null ? alias : app;
    }

    /** For a path that has no route: a context of the whiteboard that has something to say about that. */
    @Nullable
    Found findForUnmapped(String path) {
        Route.Whiteboard context = whiteboard.forUnmapped(path);
        return context == null ? null : Found.of(context);
    }

    @Override
    public @Nullable Entry lookUp(String path) {
        Found found = find(path);
        if (found == null || found.table() != null) {
            return null;
        }
        return new Entry(found.contextPath(), versionsOf(found.route()), found.route() instanceof Route.Held);
    }

    @Override
    public Stream<WebApp> serving() {
        return paths.values().stream()
                .filter(Route.Serving.class::isInstance)
                .map(route -> ((Route.Serving) route).app());
    }

    boolean isCurrent(Found found) {
        if (found.route() instanceof Route.Whiteboard route) {
            return whiteboard.contains(route.context()) && route.context().app().table() == found.table();
        }
        return found.route() instanceof Route.Alias alias
                ? found.route() == aliases.get(alias.stem()) && alias.app().table() == found.table()
                : found.route() == routeAt(found.contextPath());
    }

    boolean hasHolds() {
        return !holds.isEmpty();
    }

    WhiteboardRoutes whiteboard() {
        return whiteboard;
    }

    Stream<Route.Alias> aliases() {
        return aliases.values().stream();
    }

    void observeAliases(@Nullable Runnable observer) {
        aliasObserver = observer;
    }

    /** Called under no lock. */
    void announceAliases() {
        Optional.ofNullable(aliasObserver).ifPresent(Runnable::run);
    }

    boolean isComplete() {
        return complete;
    }

    void setComplete(boolean now) {
        complete = now;
    }

    synchronized void serve(WebApp app) {
        String contextPath = app.definition().contextPath();
        List<WebApp> older = new CopyOnWriteArrayList<>();
        if (paths.get(contextPath) instanceof Route.Serving before) {
            older.add(before.app());
            older.addAll(before.older());
        }
        older.remove(app);
        put(contextPath, new Route.Serving(app, older, new WaitQueue()));
    }

    /** Lets go of an app that stops. If it is still routed, its path answers 503 until its deployer says more. */
    synchronized void forget(WebApp app) {
        String contextPath = app.definition().contextPath();
        if (paths.get(contextPath) instanceof Route.Serving serving) {
            serving.older().remove(app);
            if (serving.app() == app) {
                put(contextPath, new Route.Refused(new WaitQueue()));
            }
        }
        aliases.values().stream().filter(alias -> alias.app() == app).toList().forEach(this::remove);
        whiteboard.forget(app);
    }

    synchronized void put(String contextPath, Route route) {
        longestKey = Math.max(longestKey, contextPath.length());
        versionsOf(route).forEach(app -> app.servletContext().routing().setHeld(holds.containsKey(contextPath)));
        if (route instanceof Route.Held) {
            versionsAt(contextPath).forEach(WebApp::markAwaited);
        }
        release(paths.put(contextPath, route));
    }

    synchronized void remove(String contextPath) {
        release(paths.remove(contextPath));
    }

    /** Returns null if the alias is taken. The aliases of one app share its workers, and so a queue. */
    synchronized Route.@Nullable Alias addAlias(WebApp app, String stem, AliasedServlet servlet) {
        WaitQueue queue = aliases.values().stream()
                .filter(other -> other.app() == app)
                .map(Route.Alias::queue)
                .findAny()
                .orElseGet(WaitQueue::new);
        Route.Alias alias = new Route.Alias(app, stem, servlet, --lastAliasId, queue);
        longestKey = Math.max(longestKey, stem.length());
        return aliases.putIfAbsent(stem, alias) == null ? alias : null;
    }

    synchronized void remove(Route.Alias alias) {
        aliases.remove(alias.stem(), alias);
        release(alias);
    }

    Set<String> aliasesOf(Bundle owner) {
        boolean all = whiteboard.contributesToAliases(owner);
        Stream<String> stems = aliases()
                .filter(alias -> all || alias.app().definition().bundle().equals(owner))
                .map(Route.Alias::stem);
        return Stream.concat(stems, whiteboard.stemsOf(owner)).collect(Collectors.toSet());
    }

    /** The versions that are routed at a context path, held or not. */
    List<WebApp> versionsAt(String contextPath) {
        return versionsOf(paths.get(contextPath));
    }

    /** Returns since when the path is held, in the terms of {@link System#nanoTime}. */
    synchronized long beginHold(String path) {
        longestKey = Math.max(longestKey, path.length());
        Hold first = new Hold(new Route.Held(new WaitQueue()), System.nanoTime(), 1);
        long since = holds.merge(path, first, (known, ignored) -> known.plus(1)).sinceNanos();
        versionsAt(path).forEach(app -> app.servletContext().routing().setHeld(true));
        return since;
    }

    synchronized void endHold(String path) {
        Hold hold = requireNonNull(holds.computeIfPresent(path, (same, known) -> known.plus(-1)));
        if (hold.holders() == 0) {
            versionsAt(path).forEach(app -> app.servletContext().routing().setHeld(false));
            // A new route, so that a request which the app has turned back sees that it must try again.
            if (paths.get(path) instanceof Route.Serving serving) {
                release(paths.put(path, new Route.Serving(serving.app(), serving.older(), new WaitQueue())));
            }
            holds.remove(path);
            release(hold.route());
        }
    }

    synchronized void clear() {
        complete = false;
        List.copyOf(paths.keySet()).forEach(this::remove);
        List.copyOf(aliases.values()).forEach(this::remove);
    }

    private @Nullable Route routeAt(String prefix) {
        Hold hold = holds.get(prefix);
        return hold != null ? hold.route() : paths.get(prefix);
    }

    private static List<WebApp> versionsOf(@Nullable Route route) {
        return route instanceof Route.Serving serving
                ? Stream.concat(Stream.of(serving.app()), serving.older().stream())
                        .toList()
                : List.of();
    }

    private static void release(@Nullable Route replaced) {
        if (replaced != null) {
            replaced.queue().wakeAll();
        }
    }

    private record Hold(Route route, long sinceNanos, int holders) {
        Hold plus(int more) {
            return new Hold(route, sinceNanos, holders + more);
        }
    }

    /**
     * A route, with the part of the path that it accounts for.
     *
     * @param table as for {@link dev.wabi.dispatcher.app.RoutedRequest}
     */
    record Found(Route route, String contextPath, @Nullable RoutingTable table) {
        static Found of(Route.Whiteboard route) {
            return new Found(route, route.context().app().definition().contextPath(), route.table());
        }

        /** @throws IllegalArgumentException if an escaped slash had a part in the choice of the route */
        RequestPath pathInApp(RequestPath path) {
            RequestPath rest = path.after(route instanceof Route.Alias alias ? alias.stem() : contextPath);
            return route instanceof Route.Alias ? path : rest;
        }
    }
}
