package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.context.Dispatchers;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.SessionTracker;

/** The one place where contexts, requests and responses are made, so that a later API can put subclasses there. */
public class ServletObjects {
    protected AppContext context(AppDefinition app, AppOptions options, ListenerBus bus, Dispatchers dispatchers) {
        return new AppContext(app, options, bus, dispatchers);
    }

    protected Response response(Exchange exchange, AppContext context, SessionTracker session) {
        return new Response(exchange, context, session);
    }

    protected Request request(
            Response response, RoutingTable table, RoutedRequest routed, Match<ManagedServlet> match) {
        return new Request(response, table, routed.contextPath(), routed.path(), match);
    }
}
