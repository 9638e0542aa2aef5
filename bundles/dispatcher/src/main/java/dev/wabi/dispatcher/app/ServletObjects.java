package dev.wabi.dispatcher.app;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.context.Dispatchers;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.DispatchedRequest;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.SessionTracker;
import java.util.ServiceLoader;

/** The one place where contexts, requests and responses are made, so that a later API can put subclasses there. */
public class ServletObjects {
    /** A layer is a fragment of this bundle that names its subclass in META-INF/services. */
    static ServletObjects ofRunningApi() {
        ServletObjects objects = ServiceLoader.load(ServletObjects.class, ServletObjects.class.getClassLoader())
                .findFirst()
                .orElseGet(ServletObjects::new);
        if (ApiLevel.running().isAbove(objects.highestLevel())) {
            throw new IllegalStateException(
                    "Apps cannot run on " + ApiLevel.running() + " without the bundle dev.wabi.servlet.layer");
        }
        return objects;
    }

    protected ApiLevel highestLevel() {
        return ApiLevel.SERVLET_2_5;
    }

    protected Class<? extends DispatchedRequest> dispatchedRequestType() {
        return DispatchedRequest.class;
    }

    protected AppContext context(AppDefinition app, AppOptions options, ListenerBus bus, Dispatchers dispatchers) {
        return new AppContext(app, options, bus, dispatchers);
    }

    /** @param defaultSessionMinutes the container's session timeout */
    protected Registrations registrations(AppContext context, int defaultSessionMinutes) {
        return Registrations.NONE;
    }

    protected Response response(Exchange exchange, AppContext context, SessionTracker session) {
        return new Response(exchange, context, session);
    }

    protected Request request(
            Response response, RoutingTable table, RoutedRequest routed, Match<ManagedServlet> match) {
        return new Request(response, table, routed.contextPath(), routed.path(), match);
    }

    protected RequestCycle cycle(Request request, RequestCycle.Admitted admitted) {
        return new RequestCycle(request, admitted);
    }
}
