package dev.wabi.naming.jvm;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Hashtable;
import java.util.Map;
import javax.naming.Context;
import javax.naming.Name;
import javax.naming.NamingException;
import javax.naming.NoInitialContextException;
import javax.naming.NotContextException;
import javax.naming.spi.NamingManager;
import org.jspecify.annotations.Nullable;

/**
 * An initial context that sends each call where the JDK would have: to the provider of the name's URL scheme, else to
 * the one that the environment chose. Before them comes the calling app, for {@code java:comp}; and after them, for all
 * else.
 */
final class RoutedContext implements InvocationHandler {
    private final Map<ClassLoader, Context> apps;
    private final Hashtable<Object, Object> environment;
    private final @Nullable Context chosen;

    RoutedContext(Map<ClassLoader, Context> apps, Hashtable<Object, Object> environment, @Nullable Context chosen) {
        this.apps = apps;
        this.environment = environment;
        this.chosen = chosen;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
        Object[] arguments = given == null ? new Object[0] : given;
        return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            case "toString" -> chosen == null ? "InitialContext" : chosen.toString();
            case "close" -> chosen == null ? null : call(chosen, method, arguments);
            case "getEnvironment" -> chosen == null ? environment.clone() : call(chosen, method, arguments);
            case "addToEnvironment" ->
                chosen == null ? environment.put(arguments[0], arguments[1]) : call(chosen, method, arguments);
            case "removeFromEnvironment" ->
                chosen == null ? environment.remove(arguments[0]) : call(chosen, method, arguments);
            default -> call(target(arguments.length == 0 ? "" : nameIn(arguments[0])), method, arguments);
        };
    }

    private Context target(String name) throws NamingException {
        Context app = callingApp();
        if (app != null && (name.startsWith("java:comp") || name.startsWith("java:/comp"))) {
            return app;
        }
        int colon = name.indexOf(':');
        if (colon > 0 && name.lastIndexOf('/', colon) < 0) {
            Context byScheme = NamingManager.getURLContext(name.substring(0, colon), environment);
            if (byScheme != null) {
                return byScheme;
            }
        }
        Context fallback = chosen != null ? chosen : app;
        if (fallback == null) {
            throw new NoInitialContextException(
                    "This thread's context class loader is not that of a running web app, and "
                            + Context.INITIAL_CONTEXT_FACTORY + " is not set");
        }
        return fallback;
    }

    private @Nullable Context callingApp() {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        for (; loader != null; loader = loader.getParent()) {
            Context app = apps.get(loader);
            if (app != null) {
                return app;
            }
        }
        return null;
    }

    private static String nameIn(@Nullable Object argument) {
        return argument instanceof Name || argument instanceof String ? argument.toString() : "";
    }

    private static @Nullable Object call(Context target, Method method, Object[] arguments) throws Throwable {
        if (!method.getDeclaringClass().isInstance(target)) {
            throw new NotContextException(
                    "Not an instance of " + method.getDeclaringClass().getSimpleName());
        }
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException failure) {
            throw requireNonNull(failure.getCause());
        }
    }
}
