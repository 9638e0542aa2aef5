package dev.wabi.servlet4.request;

import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.RequestPath;
import dev.wabi.servlet4.async.AsyncRequest;
import java.util.Collection;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.Part;

/** The request on Servlet 4.0. */
public final class Servlet4Request extends AsyncRequest implements Servlet4DispatchedRequest {
    public Servlet4Request(
            Response response, RoutingTable table, String contextPath, RequestPath asked, Match<ManagedServlet> match) {
        super(response, table, contextPath, asked, match);
    }

    @Override
    public long getContentLengthLong() {
        return bodyLength();
    }

    @Override
    public String changeSessionId() {
        if (getSession(false) == null) {
            throw new IllegalStateException("Cannot change the session's id: the request has no session");
        }
        renewSessionId();
        return getSession().getId();
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws ServletException {
        throw new ServletException("No login is configured");
    }

    @Override
    public void login(String name, String password) throws ServletException {
        throw new ServletException("No login is configured");
    }

    @Override
    public void logout() throws ServletException {
        throw new ServletException("No login is configured");
    }

    @Override
    public Collection<Part> getParts() {
        throw new IllegalStateException("The servlet has no multipart configuration");
    }

    @Override
    public Part getPart(String name) {
        throw new IllegalStateException("The servlet has no multipart configuration");
    }
}
