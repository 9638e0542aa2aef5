package dev.wabi.itests.whiteboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Hashtable;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.GenericServlet;
import javax.servlet.RequestDispatcher;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextAttributeEvent;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestAttributeEvent;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.ServletResponse;
import javax.servlet.SessionCookieConfig;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionIdListener;
import javax.servlet.http.HttpSessionListener;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleReference;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.whiteboard.Preprocessor;
import org.osgi.service.useradmin.Authorization;

/** A whiteboard service of every kind. It notes what happens to it, and as a servlet does what the query says. */
@WebServlet("/annotated")
public class Probe extends GenericServlet
        implements Preprocessor,
                ServletContextListener,
                ServletContextAttributeListener,
                ServletRequestListener,
                ServletRequestAttributeListener,
                HttpSessionListener,
                HttpSessionAttributeListener,
                HttpSessionIdListener {
    private final String label;
    private final String trait;
    private final BundleContext bundle;
    private FilterConfig filterConfig;

    Probe(String label, String trait, BundleContext bundle) {
        this.label = label;
        this.trait = trait;
        this.bundle = bundle;
    }

    @Override
    public void init() throws ServletException {
        note("init");
        switch (trait) {
            case "failing" -> throw new ServletException("no database");
            case "slow" -> Control.GATE.acquireUninterruptibly();
            case "parent" ->
                bundle.registerService(
                        Servlet.class,
                        new Probe("child", "", bundle),
                        new Hashtable<>(Map.of("osgi.http.whiteboard.servlet.pattern", "/child")));
            default -> {}
        }
    }

    @Override
    public void init(FilterConfig config) throws ServletException {
        filterConfig = config;
        init();
    }

    @Override
    public void destroy() {
        note("destroy");
    }

    @Override
    public String getServletInfo() {
        return "about " + label;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        if (http.getRequestURI().startsWith("/control")) {
            chain.doFilter(request, response);
            return;
        }
        note(
                request.getDispatcherType() == DispatcherType.REQUEST
                        ? "before"
                        : "before " + request.getDispatcherType());
        if (trait.equals("answering")) {
            response.getWriter()
                    .print(String.join(
                            " ",
                            filterConfig.getFilterName(),
                            filterConfig.getInitParameter("p"),
                            paths(http),
                            "" + (filterConfig.getServletContext() == request.getServletContext())));
            return;
        }
        try {
            chain.doFilter(trait.equals("wrapping") ? new HttpServletRequestWrapper(http) : request, response);
        } catch (IOException thrown) {
            note("saw " + thrown.getMessage());
            throw thrown;
        }
        if (trait.equals("wrapping")) {
            note("after");
        }
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        String action = request.getParameter("do");
        String argument = request.getParameter("with");
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            if (trait.equals("throwing")) {
                throw new IllegalStateException("the page fails too");
            }
            Object thrown = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
            response.getWriter()
                    .print(label + " " + request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) + " "
                            + request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI)
                            + (thrown == null ? "" : " " + thrown));
        } else if (action == null || request.getDispatcherType() != DispatcherType.REQUEST) {
            response.getWriter().print(label + " " + paths(http));
        } else {
            Object result = perform(action, argument, http, (HttpServletResponse) response);
            if (result != null) {
                response.getWriter().print(result);
            }
        }
    }

    private Object perform(String action, String argument, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        switch (action) {
            case "error" -> response.sendError(Integer.parseInt(argument));
            case "throw" ->
                throw argument.equals("file") ? new FileNotFoundException(argument) : new IOException(argument);
            case "forward" -> request.getRequestDispatcher(argument).forward(request, response);
            case "include" -> getServletContext().getRequestDispatcher(argument).include(request, response);
            case "named" -> getServletContext().getNamedDispatcher(argument).forward(request, response);
            case "wait" -> {
                note("waits");
                Control.GATE.acquireUninterruptibly();
                note("ends");
                return label;
            }
            case "async" -> {
                return request.isAsyncSupported() ? startAsync(request.startAsync(), argument) : "not supported";
            }
            case "events" -> causeEvents(request);
            default -> {
                return answer(action, argument, request);
            }
        }
        return null;
    }

    private Object answer(String action, String argument, HttpServletRequest request)
            throws IOException, ServletException {
        ServletContext context = getServletContext();
        return switch (action) {
            case "config" ->
                getServletName() + " " + Collections.list(getInitParameterNames()) + " " + getInitParameter("p");
            case "user" -> request.getRemoteUser() + " " + request.getAuthType() + " " + request.isUserInRole(argument);
            case "same" -> context == request.getServletContext();
            case "loader" ->
                ((BundleReference) context.getClassLoader()).getBundle().getSymbolicName() + " "
                        + (Thread.currentThread().getContextClassLoader() == context.getClassLoader());
            case "set" -> {
                context.setAttribute("shared", argument);
                context.setAttribute("opaque", new Object());
                request.getSession().setAttribute("own", argument);
                yield "";
            }
            case "get" ->
                context.getAttribute("shared") + " " + request.getSession().getAttribute("own") + " "
                        + request.getSession().getServletContext().getServletContextName();
            case "parts" -> parts(request);
            case "setCookieName" -> call(context.getSessionCookieConfig(), SessionCookieConfig.class, "setName", "x");
            default -> call(context, ServletContext.class, action, argument);
        };
    }

    private static String parts(HttpServletRequest request) throws IOException {
        try {
            return request.getParts().stream()
                    .map(part -> part.getName() + "=" + part.getSize())
                    .toList()
                    .toString();
        } catch (IllegalStateException | ServletException refused) {
            return "refused";
        }
    }

    private Object startAsync(AsyncContext async, String path) throws IOException {
        if (path == null) {
            async.setTimeout(0);
            async.getResponse().getWriter().print("stream");
            note("streams");
        } else {
            async.start(() -> async.dispatch(getServletContext(), path));
        }
        return null;
    }

    private void causeEvents(HttpServletRequest request) {
        for (String value : Arrays.asList("1", "2", null)) {
            getServletContext().setAttribute("a", value);
            request.setAttribute("a", value);
            request.getSession().setAttribute("a", value);
        }
        request.changeSessionId();
        request.getSession().invalidate();
    }

    /** Calls the first method of that name, with the argument for each String. */
    private static Object call(Object target, Class<?> type, String name, String argument) throws IOException {
        Method method = Stream.of(type.getMethods())
                .filter(each -> each.getName().equals(name))
                .findFirst()
                .orElseThrow();
        Object[] arguments = Stream.of(method.getParameterTypes())
                .map(each -> each == String.class ? argument : each == Set.class ? Set.of() : null)
                .toArray();
        try {
            Object result = method.invoke(target, arguments);
            return result instanceof InputStream in
                    ? new String(in.readAllBytes(), UTF_8)
                    : String.valueOf(
                            result instanceof Enumeration<?> many
                                    ? Collections.list(many)
                                    : result instanceof Map<?, ?> map ? map.keySet() : result);
        } catch (ReflectiveOperationException thrown) {
            return thrown.getCause().getClass().getSimpleName();
        }
    }

    private static String paths(HttpServletRequest request) {
        return request.getContextPath() + "|" + request.getServletPath() + "|" + request.getPathInfo();
    }

    private void note(String event) {
        Control.JOURNAL.add(label + " " + event);
    }

    private void noteAttribute(String event, String name) {
        if (name.equals("a")) {
            note(event);
        }
    }

    private void noteRequest(String event, ServletRequestEvent cause) {
        if (!((HttpServletRequest) cause.getServletRequest()).getRequestURI().startsWith("/control")) {
            note(event);
        }
    }

    @Override
    public void contextInitialized(ServletContextEvent event) {
        note("contextInitialized " + event.getServletContext().getServletContextName());
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        note("contextDestroyed " + event.getServletContext().getServletContextName());
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        noteRequest("requestInitialized", event);
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        noteRequest("requestDestroyed", event);
    }

    @Override
    public void sessionCreated(HttpSessionEvent event) {
        note("sessionCreated");
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        note("sessionDestroyed");
    }

    @Override
    public void sessionIdChanged(HttpSessionEvent event, String oldId) {
        note("sessionIdChanged");
    }

    @Override
    public void attributeAdded(ServletContextAttributeEvent event) {
        noteAttribute("added", event.getName());
    }

    @Override
    public void attributeAdded(ServletRequestAttributeEvent event) {
        noteAttribute("added", event.getName());
    }

    @Override
    public void attributeAdded(HttpSessionBindingEvent event) {
        noteAttribute("added", event.getName());
    }

    @Override
    public void attributeReplaced(ServletContextAttributeEvent event) {
        noteAttribute("replaced", event.getName());
    }

    @Override
    public void attributeReplaced(ServletRequestAttributeEvent event) {
        noteAttribute("replaced", event.getName());
    }

    @Override
    public void attributeReplaced(HttpSessionBindingEvent event) {
        noteAttribute("replaced", event.getName());
    }

    @Override
    public void attributeRemoved(ServletContextAttributeEvent event) {
        noteAttribute("removed", event.getName());
    }

    @Override
    public void attributeRemoved(ServletRequestAttributeEvent event) {
        noteAttribute("removed", event.getName());
    }

    @Override
    public void attributeRemoved(HttpSessionBindingEvent event) {
        noteAttribute("removed", event.getName());
    }

    /** Refuses as the header X-Deny says, and takes X-User for a login. */
    public static class Helper extends ServletContextHelper implements org.osgi.service.http.HttpContext {
        private final String label;
        private final Bundle user;

        Helper(String label, Bundle user) {
            super(user);
            this.label = label;
            this.user = user;
        }

        @Override
        public boolean handleSecurity(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Control.JOURNAL.add(label + " handleSecurity");
            if (request.getHeader("X-User") != null) {
                request.setAttribute(ServletContextHelper.REMOTE_USER, request.getHeader("X-User"));
                request.setAttribute(ServletContextHelper.AUTHENTICATION_TYPE, "HEADER");
                request.setAttribute(ServletContextHelper.AUTHORIZATION, new Editor());
            }
            if (request.getIntHeader("X-Deny") > 0) {
                response.sendError(request.getIntHeader("X-Deny"));
            }
            return request.getHeader("X-Deny") == null;
        }

        @Override
        public void finishSecurity(HttpServletRequest request, HttpServletResponse response) {
            Control.JOURNAL.add(label + " finishSecurity");
        }

        @Override
        public URL getResource(String name) {
            if (!name.startsWith("/www")) {
                Control.JOURNAL.add(label + " getResource " + name);
            }
            return super.getResource(name);
        }

        @Override
        public String getMimeType(String name) {
            return name.equals("/www/a.page") ? "text/x-page" : null;
        }

        @Override
        public String getRealPath(String path) {
            return user.getSymbolicName() + path;
        }
    }

    static class Editor implements Authorization {
        @Override
        public String getName() {
            return "ann";
        }

        @Override
        public boolean hasRole(String role) {
            return role.equals("editor");
        }

        @Override
        public String[] getRoles() {
            return new String[] {"editor"};
        }
    }

    /** Hides the service with a label from one bundle. */
    public static class Hiding implements FindHook {
        private final String label;
        private final BundleContext from;

        Hiding(String label, BundleContext from) {
            this.label = label;
            this.from = from;
        }

        @Override
        public void find(
                BundleContext context, String name, String filter, boolean all, Collection<ServiceReference<?>> found) {
            found.removeIf(service -> context.equals(from) && label.equals(service.getProperty("label")));
        }
    }
}
