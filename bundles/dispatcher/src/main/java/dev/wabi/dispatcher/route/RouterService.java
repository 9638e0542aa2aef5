package dev.wabi.dispatcher.route;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.Mount;
import dev.wabi.api.app.RequestHold;
import dev.wabi.api.app.Router;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.Workers;
import dev.wabi.api.runtime.Explanation;
import dev.wabi.api.whiteboard.WhiteboardReport;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.DispatcherConfig;
import java.io.IOException;
import java.util.Set;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** The connector's handler and the deployer's router: two views of one set of routes. */
@Component(configurationPid = DispatcherConfig.PID, immediate = true)
public final class RouterService implements Router, ExchangeHandler {
    private final Routes routes;
    private final Timeouts timeouts = new Timeouts();
    private final FrontDoor door;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    private volatile @Nullable WhiteboardReport whiteboard;

    @Activate
    public RouterService(DispatcherConfig config, @Reference Routes routes) {
        this.routes = routes;
        door = new FrontDoor(routes, config, timeouts);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void setWorkers(Workers workers) {
        door.divide(workers.limit());
    }

    void unsetWorkers(Workers workers) {
        // No request arrives without a connector, and the next one brings its own limit.
    }

    @Deactivate
    void deactivate() {
        timeouts.close();
        routes.clear();
    }

    @Override
    public void handle(Exchange exchange) throws IOException {
        door.handle(exchange);
    }

    @Override
    public void serve(RunningApp running) {
        WebApp app = prepare(running);
        app.takeOverSessions();
        routes.serve(app);
    }

    @Override
    public void hold(String contextPath) {
        routes.put(contextPath, new Route.Held(new WaitQueue()));
    }

    @Override
    public RequestHold holdRequests(Set<String> paths) {
        return new PathHold(routes, paths);
    }

    @Override
    public Set<String> aliasesOf(Bundle owner) {
        return routes.aliasesOf(owner);
    }

    @Override
    public void refuse(String contextPath) {
        routes.put(contextPath, new Route.Refused(new WaitQueue()));
    }

    @Override
    public void remove(String contextPath) {
        routes.remove(contextPath);
    }

    @Override
    public void complete(boolean complete) {
        routes.setComplete(complete);
    }

    @Override
    public Mount mount(RunningApp running, AliasedServlet servlet) throws ServletException {
        WebApp app = prepare(running);
        String stem = servlet.alias().equals("/") ? "" : servlet.alias();
        routes.whiteboard().join(app);
        Mount inApp = app.contributions().mount(stem + "/*", servlet);
        Route.Alias alias = routes.addAlias(app, stem, servlet);
        if (alias == null) {
            inApp.remove(true);
            throw new ServletException("The alias " + servlet.alias() + " is taken");
        }
        routes.announceAliases();
        return destroyServlet -> {
            routes.remove(alias);
            routes.announceAliases();
            inApp.remove(destroyServlet);
        };
    }

    @Override
    public Explanation explain(String method, String target, DispatcherType type) {
        return new Explainer(method, type).explain(routes, whiteboard, target);
    }

    private WebApp prepare(RunningApp running) {
        WebApp app = (WebApp) running;
        if (app.markRouted()) {
            app.whenStopping(() -> routes.forget(app));
        }
        return app;
    }
}
