package dev.wabi.itests.httpservice;

import java.io.IOException;
import java.net.URL;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.SingleThreadModel;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.http.HttpContext;
import org.osgi.service.http.HttpService;
import org.osgi.service.http.NamespaceException;

/** A bundle that uses the Http Service. Its control servlet, at /SYMBOLIC-NAME, does what a request tells it. */
@Component(service = {})
public class Client extends HttpServlet {
    private final HttpService http;
    private final HttpContext guarded = new Guarded();
    private final List<String> calls = new CopyOnWriteArrayList<>();
    private Servlet last;

    @Activate
    public Client(BundleContext context, @Reference HttpService http) throws Exception {
        this.http = http;
        http.registerServlet("/" + context.getBundle().getSymbolicName(), this, null, null);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String alias = request.getParameter("alias");
        HttpContext context = request.getParameter("guarded") != null ? guarded : null;
        calls.clear();
        try {
            switch (request.getPathInfo()) {
                case "/servlet" -> {
                    last = new Echo(calls);
                    http.registerServlet(alias, last, new Hashtable<>(Map.of("name", alias)), context);
                }
                case "/single" -> http.registerServlet(alias, new OneAtATime(), null, context);
                case "/again" -> http.registerServlet(alias, last, null, context);
                case "/resources" -> http.registerResources(alias, request.getParameter("name"), context);
                default -> http.unregister(alias);
            }
        } catch (ServletException | NamespaceException | RuntimeException failure) {
            calls.add(failure.getClass().getSimpleName());
        }
        response.getWriter().print(String.join(" ", calls));
    }

    public static class Echo extends HttpServlet {
        private final List<String> calls;

        Echo(List<String> calls) {
            this.calls = calls;
        }

        @Override
        public void init() throws ServletException {
            if (getInitParameter("name").endsWith("broken")) {
                throw new ServletException("broken");
            }
            if (getInitParameter("name").endsWith("buggy")) {
                throw new IllegalStateException("buggy");
            }
            calls.add("init");
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (request.getParameter("forward") != null && request.getPathInfo() == null) {
                request.getRequestDispatcher(request.getParameter("forward")).forward(request, response);
                return;
            }
            if (request.getParameter("set") != null) {
                getServletContext().setAttribute("shared", request.getParameter("set"));
                request.getSession().setAttribute("own", request.getParameter("set"));
            }
            HttpSession session = request.getSession(false);
            response.setHeader("X-Context", String.valueOf(getServletContext().getAttribute("shared")));
            response.setHeader("X-Session", String.valueOf(session == null ? null : session.getAttribute("own")));
            response.setHeader("X-User", request.getRemoteUser() + " " + request.getAuthType());
            response.setHeader(
                    "X-Type",
                    getServletContext().getMimeType("a.page") + " "
                            + (getServletContext().getResource("/www/a.txt") != null));
            response.getWriter()
                    .print(request.getContextPath() + "|" + request.getServletPath() + "|" + request.getPathInfo());
        }

        @Override
        public void destroy() {
            calls.add("destroy");
            System.out.println("destroyed " + getInitParameter("name"));
        }
    }

    /** Says how many requests were inside it after a pause. */
    @SuppressWarnings("deprecation")
    public static class OneAtATime extends HttpServlet implements SingleThreadModel {
        private final AtomicInteger inside = new AtomicInteger();

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            inside.incrementAndGet();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
            response.getWriter().print(inside.getAndDecrement());
        }
    }

    /** Admits whoever sends X-User, and reads names without a slash as relative to its class. */
    public static class Guarded implements HttpContext {
        @Override
        public boolean handleSecurity(HttpServletRequest request, HttpServletResponse response) {
            if (request.getHeader("X-User") == null) {
                response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
                return false;
            }
            request.setAttribute(REMOTE_USER, request.getHeader("X-User"));
            request.setAttribute(AUTHENTICATION_TYPE, "HEADER");
            return true;
        }

        @Override
        public URL getResource(String name) {
            return getClass().getResource(name);
        }

        @Override
        public String getMimeType(String name) {
            return Set.of("near/a.page", "a.page").contains(name) ? "text/x-page" : null;
        }
    }
}
