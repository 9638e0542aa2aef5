package dev.wabi.servlet4;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.app.Registrations;
import dev.wabi.dispatcher.app.RequestCycle;
import dev.wabi.dispatcher.app.RoutedRequest;
import dev.wabi.dispatcher.app.ServletObjects;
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
import dev.wabi.servlet4.async.AsyncCycle;
import dev.wabi.servlet4.async.AsyncRequest;
import dev.wabi.servlet4.context.Servlet4Context;
import dev.wabi.servlet4.multipart.UploadFiles;
import dev.wabi.servlet4.request.Servlet4DispatchedRequest;
import dev.wabi.servlet4.request.Servlet4Request;
import dev.wabi.servlet4.request.Servlet4Response;

/** Has the dispatcher make the objects of Servlet 4.0. */
public final class Servlet4Objects extends ServletObjects {
    @Override
    protected ApiLevel highestLevel() {
        return ApiLevel.SERVLET_3;
    }

    @Override
    protected Class<? extends DispatchedRequest> dispatchedRequestType() {
        return Servlet4DispatchedRequest.class;
    }

    @Override
    protected AppContext context(AppDefinition app, AppOptions options, ListenerBus bus, Dispatchers dispatchers) {
        AppContext context = new Servlet4Context(app, options, bus, dispatchers);
        UploadFiles.deleteLeftovers(context);
        return context;
    }

    @Override
    protected Registrations registrations(AppContext context, int defaultSessionMinutes) {
        return ((Servlet4Context) context).openRegistrations(defaultSessionMinutes);
    }

    @Override
    protected Response response(Exchange exchange, AppContext context, SessionTracker session) {
        return new Servlet4Response(exchange, context, session);
    }

    @Override
    protected Request request(
            Response response, RoutingTable table, RoutedRequest routed, Match<ManagedServlet> match) {
        return new Servlet4Request(response, table, routed.contextPath(), routed.path(), match);
    }

    @Override
    protected RequestCycle cycle(Request request, RequestCycle.Admitted admitted) {
        return new AsyncCycle((AsyncRequest) request, admitted);
    }
}
