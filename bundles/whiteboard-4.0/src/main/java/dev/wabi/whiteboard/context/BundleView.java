package dev.wabi.whiteboard.context;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.http.context.ServletContextHelper;

/** A context as the services of one bundle see it: the table of methods in 140.2.6. */
public final class BundleView implements InvocationHandler {
    private final ServletContext shared;
    private final Registrations registrations;
    private final ServletContextHelper helper;
    private final ClassLoader loader;
    private final ServletContext servletContext;
    private int users;

    BundleView(ServletContext shared, Registrations registrations, ServletContextHelper helper, Bundle bundle) {
        this.shared = shared;
        this.registrations = registrations;
        this.helper = helper;
        loader = loaderOf(bundle);
        servletContext = (ServletContext)
                Proxy.newProxyInstance(BundleView.class.getClassLoader(), new Class<?>[] {ServletContext.class}, this);
    }

    /** The system bundle may have no class loader of its own. */
    public static ClassLoader loaderOf(Bundle bundle) {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        return requireNonNullElse(wiring == null ? null : wiring.getClassLoader(), BundleView.class.getClassLoader());
    }

    public ServletContext servletContext() {
        return servletContext;
    }

    public ClassLoader loader() {
        return loader;
    }

    public ServletContextHelper helper() {
        return helper;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        Object first = arguments == null ? null : arguments[0];
        String text = first instanceof String given ? given : null;
        return switch (method.getName()) {
            case "addFilter",
                    "addJspFile",
                    "addListener",
                    "addServlet",
                    "createFilter",
                    "createListener",
                    "createServlet",
                    "declareRoles" ->
                throw new UnsupportedOperationException(
                        method.getName() + " is not supported on the whiteboard: register a service instead");
            case "getClassLoader" -> loader;
            case "getJspConfigDescriptor" -> null;
            case "getMimeType" -> text == null ? null : mimeType(text);
            case "getRealPath" -> helper.getRealPath(text);
            case "getResource" -> helper.getResource(text);
            case "getResourceAsStream" -> open(helper.getResource(text));
            case "getResourcePaths" -> helper.getResourcePaths(text);
            case "getServletRegistrations" -> registrations.servlets();
            case "getServletRegistration" -> registrations.servlets().get(text);
            case "getFilterRegistrations" -> registrations.filters();
            case "getFilterRegistration" -> registrations.filters().get(text);
            case "getContext" -> translate(shared.getContext(text));
            case "equals" -> proxy == first;
            case "hashCode" -> System.identityHashCode(proxy);
            case "toString" -> "whiteboard context " + shared.getServletContextName();
            default -> delegate(method, arguments);
        };
    }

    /** This view for the context behind it, and any other context as it is. */
    @Nullable
    ServletContext translate(@Nullable ServletContext context) {
        return context == shared ? servletContext : context;
    }

    /** Returns how many there are then. */
    int addUsers(int more) {
        users += more;
        return users;
    }

    private @Nullable String mimeType(String name) {
        String type = helper.getMimeType(name);
        return type != null ? type : shared.getMimeType(name);
    }

    private static @Nullable InputStream open(@Nullable URL url) {
        try {
            return url == null ? null : url.openStream();
        } catch (IOException missing) {
            return null;
        }
    }

    private @Nullable Object delegate(Method method, Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(shared, arguments);
        } catch (InvocationTargetException thrown) {
            throw requireNonNull(thrown.getCause());
        }
    }
}
