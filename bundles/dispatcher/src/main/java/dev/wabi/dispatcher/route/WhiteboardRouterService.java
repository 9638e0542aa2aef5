package dev.wabi.dispatcher.route;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.DispatcherConfig;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.Routing;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The whiteboard's view of the routes. */
@Component(configurationPid = DispatcherConfig.PID)
public final class WhiteboardRouterService implements WhiteboardRouter {
    private final Routes routes;
    private final Duration drainLimit;
    private final Duration drainLimitInHold;

    @Activate
    public WhiteboardRouterService(DispatcherConfig config, @Reference Routes routes) {
        this.routes = routes;
        drainLimit = Duration.ofSeconds(config.pluginDrainSeconds());
        drainLimitInHold = Collections.min(
                List.of(drainLimit, Duration.ofSeconds(config.holdSeconds()).dividedBy(3)));
    }

    @Override
    public void publish(List<WhiteboardContext> contexts) {
        routes.whiteboard().publish(contexts);
    }

    @Override
    public boolean hasEarlierRequests(@Nullable RunningApp app) {
        return routingsOf(app).stream().anyMatch(Routing::hasRetiredRequests);
    }

    @Override
    public boolean drainEarlierRequests(@Nullable RunningApp app, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean drained = true;
        for (Routing routing : routingsOf(app)) {
            drained &= routing.awaitRetired(Duration.ofNanos(deadline - System.nanoTime()));
        }
        return drained;
    }

    @Override
    public Duration drainLimit() {
        return routes.hasHolds() ? drainLimitInHold : drainLimit;
    }

    @Override
    public @Nullable Selection select(String target) {
        try {
            RequestPath path = RequestPath.parse(target.startsWith("/") ? target : "/" + target);
            Routes.Found found = routes.find(path.decoded());
            return found == null ? null : select(found, found.pathInApp(path).decoded());
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    @Override
    public Map<Long, AliasedServlet> aliases() {
        return routes.aliases()
                .collect(Collectors.toMap(Route.Alias::id, Route.Alias::servlet, (one, same) -> one, TreeMap::new));
    }

    @Override
    public void observeAliases(@Nullable Runnable observer) {
        routes.observeAliases(observer);
    }

    private @Nullable Selection select(Routes.Found found, String path) {
        if (found.route() instanceof Route.Whiteboard route) {
            Match<ManagedServlet> match =
                    route.table().resolve(path.isEmpty() && !route.table().servesBarePath() ? "/" : path);
            Long id = route.context().idOf(match.servlet());
            return id == null ? null : selection(route.context().app(), id, match);
        }
        if (found.route() instanceof Route.Alias alias) {
            Match<ManagedServlet> match = alias.app().table().resolveAlias(alias.stem(), path);
            return match == null ? null : selection(alias.app(), alias.id(), match);
        }
        return null;
    }

    private Selection selection(WebApp app, long servletId, Match<ManagedServlet> match) {
        List<Long> filterIds = routes.whiteboard()
                .all()
                .filter(context -> context.app() == app)
                .flatMap(context ->
                        app
                                .table()
                                .filters()
                                .chain(
                                        DispatcherType.REQUEST,
                                        match.path(),
                                        match.servlet().name())
                                .stream()
                                .flatMap(rule -> Stream.ofNullable(context.idOf(rule.filter()))))
                .toList();
        return new Selection(app, servletId, filterIds);
    }

    private List<Routing> routingsOf(@Nullable RunningApp app) {
        Stream<WebApp> apps = app != null
                ? Stream.of((WebApp) app)
                : routes.whiteboard().all().map(WhiteboardTables::app);
        return apps.map(each -> each.servletContext().routing()).toList();
    }
}
