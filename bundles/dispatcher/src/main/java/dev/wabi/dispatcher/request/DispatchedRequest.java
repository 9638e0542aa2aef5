package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import java.util.Enumeration;
import java.util.Map;
import javax.servlet.RequestDispatcher;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** The half of a request that changes with each dispatch: paths, parameters and attributes. */
public interface DispatchedRequest extends HttpServletRequest {
    Dispatch dispatch();

    void pointTo(Dispatch dispatch);

    /** Where the request is being served just now. */
    default AppContext context() {
        return dispatch().app().context();
    }

    @Override
    default String getRequestURI() {
        return dispatch().paths().requestUri();
    }

    @Override
    default String getContextPath() {
        return dispatch().paths().contextPath();
    }

    @Override
    default String getServletPath() {
        return dispatch().paths().servletPath();
    }

    @Override
    default @Nullable String getPathInfo() {
        return dispatch().paths().pathInfo();
    }

    @Override
    default @Nullable String getPathTranslated() {
        return context().getRealPath(getPathInfo());
    }

    @Override
    default @Nullable String getQueryString() {
        return dispatch().paths().query();
    }

    @Override
    default @Nullable RequestDispatcher getRequestDispatcher(@Nullable String path) {
        return path == null ? null : context().getRequestDispatcher(dispatch().resolve(path));
    }

    @Override
    default @Nullable String getParameter(String name) {
        return dispatch().parameters().first(name);
    }

    @Override
    default String @Nullable [] getParameterValues(String name) {
        return dispatch().parameters().values(name);
    }

    @Override
    default Enumeration<String> getParameterNames() {
        return dispatch().parameters().names();
    }

    @Override
    default Map<String, String[]> getParameterMap() {
        return dispatch().parameters().all();
    }

    @Override
    default @Nullable Object getAttribute(String name) {
        return dispatch().attribute(name);
    }

    @Override
    default Enumeration<String> getAttributeNames() {
        return dispatch().attributeNames();
    }

    @Override
    default void setAttribute(@Nullable String name, @Nullable Object value) {
        if (name == null) {
            throw new IllegalArgumentException("An attribute needs a name");
        }
        dispatch().setAttribute(name, value);
    }

    @Override
    default void removeAttribute(String name) {
        setAttribute(name, null);
    }
}
