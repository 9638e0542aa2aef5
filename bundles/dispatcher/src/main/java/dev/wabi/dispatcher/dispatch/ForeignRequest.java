package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.servlet.RequestDispatcher;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a request that has no request of this app inside it: one that the app made up to render a page, or one that
 * another app handed over. Such a request can only be dispatched from outside.
 */
final class ForeignRequest extends HttpServletRequestWrapper implements Dispatchable {
    private final AppContext context;
    private final RoutingTable table;
    private Dispatch dispatch;

    @SuppressWarnings("unchecked") // Servlet 2.4 has no generics; its Javadoc gives these types.
    ForeignRequest(AppContext context, HttpServletRequest request) {
        super(request);
        this.context = context;
        this.table = context.routing().table();
        PathElements paths = new PathElements(
                orEmpty(request.getRequestURI()),
                orEmpty(request.getContextPath()),
                orEmpty(request.getServletPath()),
                request.getPathInfo(),
                request.getQueryString());
        this.dispatch = Dispatch.fromClient(
                null,
                paths,
                new Parameters(
                        () -> Objects.requireNonNullElse((Map<String, String[]>) request.getParameterMap(), Map.of())));
    }

    @Override
    public AppContext context() {
        return context;
    }

    @Override
    public RoutingTable table() {
        return table;
    }

    @Override
    public Dispatch dispatch() {
        return dispatch;
    }

    @Override
    public void pointTo(Dispatch next) {
        dispatch = next;
    }

    @Override
    public String getRequestURI() {
        return dispatch.paths().requestUri();
    }

    @Override
    public String getContextPath() {
        return dispatch.paths().contextPath();
    }

    @Override
    public String getServletPath() {
        return dispatch.paths().servletPath();
    }

    @Override
    public @Nullable String getPathInfo() {
        return dispatch.paths().pathInfo();
    }

    @Override
    public @Nullable String getQueryString() {
        return dispatch.paths().query();
    }

    @Override
    public @Nullable String getParameter(String name) {
        return dispatch.parameters().first(name);
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return dispatch.parameters().values(name);
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return dispatch.parameters().names();
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return dispatch.parameters().all();
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return Dispatch.owns(name) ? dispatch.attribute(name) : super.getAttribute(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
        Enumeration<?> own = super.getAttributeNames();
        return dispatch.attributeNames(
                own == null
                        ? List.of()
                        : Collections.list(own).stream().map(String::valueOf).toList());
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        if (Dispatch.owns(name)) {
            dispatch.setAttribute(name, value);
        } else {
            super.setAttribute(name, value);
        }
    }

    @Override
    public void removeAttribute(String name) {
        if (Dispatch.owns(name)) {
            dispatch.setAttribute(name, null);
        } else {
            super.removeAttribute(name);
        }
    }

    @Override
    public @Nullable RequestDispatcher getRequestDispatcher(String path) {
        return context.getRequestDispatcher(dispatch.resolve(path));
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
