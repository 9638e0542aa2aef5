package dev.wabi.dispatcher.dispatch;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.request.AppScope;
import dev.wabi.dispatcher.request.Dispatch;
import dev.wabi.dispatcher.request.DispatchedRequest;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestWrapper;
import javax.servlet.ServletResponse;
import javax.servlet.UnavailableException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The RequestDispatcher (SRV.8). */
public final class AppDispatcher implements RequestDispatcher {
    private final AppContext context;
    private final Destination destination;
    private final OtherApps otherApps;
    private final Class<? extends DispatchedRequest> viewType;

    AppDispatcher(
            AppContext context,
            Destination destination,
            OtherApps otherApps,
            Class<? extends DispatchedRequest> viewType) {
        this.viewType = viewType;
        this.otherApps = otherApps;
        this.context = context;
        this.destination = destination;
    }

    @Override
    public void forward(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        if (response.isCommitted()) {
            throw new IllegalStateException("Cannot forward: the response is committed");
        }
        response.resetBuffer();
        dispatch(DispatcherType.FORWARD, request, response);
        if (dispatchedInside(request) instanceof Request client && client.outlivesDispatch()) {
            return;
        }
        close(response);
        Response own = Request.responseTo(request);
        if (own != null && own.isIncluding() && own.isCommitted() && own.sentError() == null) {
            own.finishInsideInclude();
        }
    }

    @Override
    public void include(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        Response own = Request.responseTo(request);
        boolean wasIncluding = own != null && own.setIncluding(true);
        try {
            dispatch(DispatcherType.INCLUDE, request, response);
        } finally {
            if (own != null) {
                own.setIncluding(wasIncluding);
            }
        }
    }

    /** Shows an error page (SRV.9.9), which is a forward that has filters of its own. */
    public void error(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        dispatch(DispatcherType.ERROR, request, response);
    }

    /** Takes up a request that has waited (Servlet 4.0, 2.3.3.3). */
    public void async(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        dispatch(DispatcherType.ASYNC, request, response);
    }

    private void dispatch(DispatcherType type, ServletRequest given, ServletResponse response)
            throws ServletException, IOException {
        DispatchedRequest request = dispatchedInside(given);
        ServletRequest passedOn = given;
        AppScope app = request == null ? null : scopeFor(request);
        if (request == null || app == null) {
            app = new AppScope(context, context.routing().table(), null);
            ForeignRequest wrapper = new ForeignRequest(app, (HttpServletRequest) given, viewType);
            request = wrapper.view();
            passedOn = wrapper;
        }
        Dispatch outer = request.dispatch();
        if (outer.depth() >= context.options().maxDispatchDepth()) {
            throw new ServletException("Forwards and includes nest deeper than app.maxDispatchDepth (" + outer.depth()
                    + "), on the way to " + destination);
        }
        Destination.Target target = destination.find(app.context(), app.table());
        UnavailableException unavailable = app.table().missingPlugins().isEmpty()
                ? target.servlet().unavailability()
                : new UnavailableException("A plugin that this app requires is missing");
        if (type != DispatcherType.ERROR && unavailable != null) {
            // As on Tomcat: a forward answers 503, and a page goes on without the part that it would include.
            refuse((HttpServletResponse) response, unavailable);
            return;
        }
        request.pointTo(outer.next(type, app, target.servlet(), target.paths(), request::getCharacterEncoding));
        ClassLoader left = ContextLoader.enter(app.context().definition().classLoader());
        try {
            app.table().invoke(type, target.path(), target.servlet(), passedOn, response, outer.asyncSupport());
        } finally {
            ContextLoader.leave(left);
            request.pointTo(outer);
        }
    }

    private static void refuse(HttpServletResponse response, UnavailableException unavailable) throws IOException {
        if (!unavailable.isPermanent()) {
            response.setIntHeader("Retry-After", unavailable.getUnavailableSeconds());
        }
        response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
    }

    /** Null if the request cannot be let into this dispatcher's app as it is. */
    private @Nullable AppScope scopeFor(DispatchedRequest request) {
        if (request.context() == context) {
            return request.dispatch().app();
        }
        if (!(request instanceof Request own) || own.response().session().hasEnded()) {
            return null;
        }
        AppScope entered = own.enteredApps().find(context);
        return entered != null ? entered : otherApps.enter(context, own);
    }

    private static @Nullable DispatchedRequest dispatchedInside(ServletRequest given) {
        ServletRequest request = given;
        while (request instanceof ServletRequestWrapper wrapper) {
            request = wrapper instanceof ForeignRequest foreign ? foreign.view() : wrapper.getRequest();
        }
        return request instanceof DispatchedRequest own ? own : null;
    }

    /** SRV.8.4. A wrapper is closed through its own stream, since it may hold output or capture it. */
    private static void close(ServletResponse response) throws IOException {
        if (response instanceof Response own) {
            own.seal();
            return;
        }
        try {
            response.getWriter().close();
        } catch (IllegalStateException | UnsupportedEncodingException writesBytes) {
            try {
                response.getOutputStream().close();
            } catch (IllegalStateException offersNeither) {
                // Such a wrapper has nothing to close.
            }
        }
    }
}
