package dev.wabi.dispatcher.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.dispatcher.request.AppScope;
import dev.wabi.dispatcher.request.Attributes;
import dev.wabi.dispatcher.request.Dispatch;
import dev.wabi.dispatcher.request.DispatchedRequest;
import dev.wabi.dispatcher.request.Parameters;
import dev.wabi.dispatcher.request.PathElements;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import javax.servlet.ServletRequest;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a request that has none of the container's inside it, such as one that the app made up to render a page. What
 * changes with a dispatch is answered by {@link DispatchedRequest}, and all else by the original.
 */
final class ForeignRequest extends HttpServletRequestWrapper {
    private final HttpServletRequest original;

    ForeignRequest(AppScope app, HttpServletRequest original, Class<? extends DispatchedRequest> viewType) {
        super((HttpServletRequest) Proxy.newProxyInstance(
                DispatchedRequest.class.getClassLoader(), new Class<?>[] {viewType}, new View(app, original)));
        this.original = original;
    }

    DispatchedRequest view() {
        return (DispatchedRequest) super.getRequest();
    }

    /** A target that unwraps its request looks for the app's own. */
    @Override
    public ServletRequest getRequest() {
        return original;
    }

    private static final class View implements InvocationHandler, Attributes {
        private final HttpServletRequest original;
        private Dispatch dispatch;

        @SuppressWarnings("unchecked") // Servlet 2.4 has no generics; its Javadoc gives these types.
        View(AppScope app, HttpServletRequest original) {
            this.original = original;
            PathElements paths = new PathElements(
                    requireNonNullElse(original.getRequestURI(), ""),
                    requireNonNullElse(original.getContextPath(), ""),
                    requireNonNullElse(original.getServletPath(), ""),
                    original.getPathInfo(),
                    original.getQueryString(),
                    null);
            Parameters parameters = new Parameters(
                    () -> requireNonNullElse((Map<String, String[]>) original.getParameterMap(), Map.of()));
            this.dispatch = Dispatch.fromClient(app, null, paths, parameters, this);
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
            if (!DispatchedRequest.class.isAssignableFrom(method.getDeclaringClass())) {
                try {
                    return method.invoke(original, arguments);
                } catch (InvocationTargetException thrown) {
                    throw requireNonNull(thrown.getCause());
                }
            }
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, arguments);
            }
            if (method.getName().equals("pointTo")) {
                dispatch = (Dispatch) requireNonNull(arguments)[0];
            }
            return dispatch;
        }

        @Override
        public @Nullable Object get(String name) {
            return original.getAttribute(name);
        }

        @Override
        public void set(String name, @Nullable Object value) {
            if (value == null) {
                original.removeAttribute(name);
            } else {
                original.setAttribute(name, value);
            }
        }

        @Override
        public Collection<String> names() {
            Enumeration<?> names = original.getAttributeNames();
            return names == null
                    ? List.of()
                    : Collections.list(names).stream().map(String::valueOf).toList();
        }
    }
}
