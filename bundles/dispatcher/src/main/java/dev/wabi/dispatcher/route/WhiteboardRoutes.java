package dev.wabi.dispatcher.route;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.context.WhiteboardParts;
import dev.wabi.dispatcher.mapping.Match;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** The contexts of the Http Whiteboard. Each takes only the paths that one of its patterns matches. */
final class WhiteboardRoutes {
    private final Map<WebApp, WhiteboardTables> ofAliases = new ConcurrentHashMap<>();
    private volatile List<WhiteboardTables> inSearchOrder = List.of();
    private volatile List<WhiteboardContext> published = List.of();

    synchronized void publish(List<WhiteboardContext> contexts) {
        Map<WebApp, WhiteboardTables> before = new HashMap<>();
        inSearchOrder.forEach(tables -> before.put(tables.app(), tables));
        List<WhiteboardTables> next = new ArrayList<>();
        for (WhiteboardContext context : contexts) {
            WebApp app = (WebApp) context.app();
            WhiteboardTables tables =
                    Objects.requireNonNullElseGet(before.remove(app), () -> new WhiteboardTables(app, false));
            tables.update(context);
            next.add(tables);
        }
        published = List.copyOf(contexts);
        inSearchOrder = List.copyOf(next);
        ofAliases.values().forEach(tables -> tables.update(forAliases()));
        for (WhiteboardTables gone : before.values()) {
            gone.update(null);
            gone.queue().wakeAll();
        }
    }

    /** Gives a context of the Http Service the whiteboard's filters, before it has an alias that could do without. */
    synchronized void join(WebApp aliasApp) {
        ofAliases
                .computeIfAbsent(aliasApp, app -> new WhiteboardTables(app, true))
                .update(forAliases());
    }

    void forget(WebApp app) {
        ofAliases.remove(app);
    }

    /** The contexts that have a pattern for a decoded path, in the order of OSGi Compendium 140.2. */
    List<Route.Whiteboard> matching(String path) {
        List<WhiteboardTables> contexts = inSearchOrder;
        if (contexts.isEmpty()) {
            return List.of();
        }
        List<Route.Whiteboard> found = new ArrayList<>();
        for (WhiteboardTables context : contexts) {
            String inside = pathInside(context, path);
            if (inside != null) {
                RoutingTable table = context.app().table();
                Match<ManagedServlet> match = table.resolve(inside.isEmpty() && !table.servesBarePath() ? "/" : inside);
                if (table.isMapped(match)) {
                    found.add(new Route.Whiteboard(context, table, stemOf(context.app(), match.pattern())));
                }
            }
        }
        return found;
    }

    /** For a path that nothing serves: the context that has a page for that, or else one with the preprocessors. */
    Route.@Nullable Whiteboard forUnmapped(String path) {
        Route.Whiteboard found = null;
        for (WhiteboardTables context : inSearchOrder) {
            RoutingTable table = context.app().table();
            WhiteboardParts parts = table.whiteboard();
            if (parts != null && pathInside(context, path) != null) {
                if (parts.errorPages().forStatus(HttpServletResponse.SC_NOT_FOUND) != null) {
                    return new Route.Whiteboard(context, table, "");
                }
                if (found == null && parts.preprocessors() != null) {
                    found = new Route.Whiteboard(context, table, "");
                }
            }
        }
        return found;
    }

    boolean contains(WhiteboardTables context) {
        return inSearchOrder.contains(context);
    }

    Stream<WhiteboardTables> all() {
        return Stream.concat(inSearchOrder.stream(), ofAliases.values().stream());
    }

    /** The paths that would be served otherwise without a bundle. */
    Stream<String> stemsOf(Bundle owner) {
        return published.stream()
                .flatMap(context -> context.servlets().stream()
                        .filter(servlet -> servlet.bundle().equals(owner)
                                || context.contributors().contains(owner))
                        .flatMap(servlet -> servlet.patterns().stream())
                        .map(pattern -> stemOf(context.app(), UrlPattern.parse(pattern))));
    }

    boolean contributesToAliases(Bundle owner) {
        WhiteboardContext context = forAliases();
        return context != null && context.contributors().contains(owner);
    }

    private @Nullable WhiteboardContext forAliases() {
        return published.stream()
                .filter(WhiteboardContext::joinsAliases)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String pathInside(WhiteboardTables context, String path) {
        String contextPath = context.app().definition().contextPath();
        int length = contextPath.length();
        return path.startsWith(contextPath) && (path.length() == length || path.charAt(length) == '/')
                ? path.substring(length)
                : null;
    }

    /** The path that all matches of a pattern start with, without a trailing slash. */
    private static String stemOf(RunningApp app, UrlPattern pattern) {
        String stem = pattern.kind() == UrlPattern.Kind.EXTENSION ? "" : pattern.stem();
        return app.definition().contextPath() + (stem.endsWith("/") ? stem.substring(0, stem.length() - 1) : stem);
    }
}
