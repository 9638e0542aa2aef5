package dev.wabi.whiteboard.instance;

import dev.wabi.api.app.ServletGuard;
import java.io.IOException;
import javax.servlet.DispatcherType;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.service.http.context.ServletContextHelper;

/** Counts the requests of a servlet or a resource, and has its bundle's helper decide on each (140.2.5). */
final class HandlerGuard implements ServletGuard {
    private final ServletContextHelper helper;
    private final HandlerRequests requests;

    HandlerGuard(ServletContextHelper helper, HandlerRequests requests) {
        this.helper = helper;
        this.requests = requests;
    }

    @Override
    public void admit(HttpServletRequest request, HttpServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        HandlerRequests.Call call = requests.tryEnter();
        if (call == null) {
            response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE, "The servlet has been taken away");
            return;
        }
        try {
            // An error page is shown whoever asks: it may be the one for the refusal.
            if (request.getDispatcherType() == DispatcherType.ERROR) {
                rest.doFilter(request, response);
            } else {
                secure(request, response, rest);
            }
        } finally {
            call.leave(request);
        }
    }

    private void secure(HttpServletRequest request, HttpServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        if (helper.handleSecurity(request, response)) {
            try {
                rest.doFilter(request, response);
            } finally {
                helper.finishSecurity(request, response);
            }
        } else if (!response.isCommitted()
                && response.getStatus() == HttpServletResponse.SC_OK
                && !request.isAsyncStarted()) {
            // As on Felix HTTP, a refusal never looks like success.
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        }
    }
}
