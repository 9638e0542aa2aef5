package dev.wabi.httpservice;

import java.io.IOException;
import java.io.Serializable;
import java.security.Principal;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.SingleThreadModel;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.osgi.service.http.HttpContext;

/** Asks the HttpContext before each request to a servlet (102.7). */
final class GuardedServlet implements Servlet {
    private final Servlet servlet;
    private final HttpContext context;
    /** Only for a SingleThreadModel servlet. There is no second instance to give a request, so they take turns. */
    private final @Nullable Lock turn;

    @SuppressWarnings("deprecation") // SingleThreadModel is part of Servlet 2.4.
    GuardedServlet(Servlet servlet, HttpContext context) {
        turn = servlet instanceof SingleThreadModel ? new ReentrantLock(true) : null;
        this.servlet = servlet;
        this.context = context;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        HttpServletRequest identified = new Identified((HttpServletRequest) request);
        if (!context.handleSecurity(identified, (HttpServletResponse) response)) {
            return;
        }
        if (turn == null) {
            servlet.service(identified, response);
            return;
        }
        turn.lock();
        try {
            servlet.service(identified, response);
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void init(ServletConfig config) throws ServletException {
        servlet.init(config);
    }

    @Override
    public void destroy() {
        servlet.destroy();
    }

    @Override
    public String getServletInfo() {
        return servlet.getServletInfo();
    }

    @Override
    public ServletConfig getServletConfig() {
        return servlet.getServletConfig();
    }

    /** Answers with what handleSecurity has left in the request's attributes. */
    private static final class Identified extends HttpServletRequestWrapper {
        Identified(HttpServletRequest request) {
            super(request);
        }

        @Override
        public @Nullable String getAuthType() {
            return getAttribute(HttpContext.AUTHENTICATION_TYPE) instanceof String type ? type : super.getAuthType();
        }

        @Override
        public @Nullable String getRemoteUser() {
            return getAttribute(HttpContext.REMOTE_USER) instanceof String user ? user : super.getRemoteUser();
        }

        @Override
        public @Nullable Principal getUserPrincipal() {
            return getAttribute(HttpContext.REMOTE_USER) instanceof String user
                    ? new RemoteUser(user)
                    : super.getUserPrincipal();
        }
    }

    private record RemoteUser(String name) implements Principal, Serializable {
        @Override
        public String getName() {
            return name;
        }
    }
}
