package dev.wabi.dispatcher.plugin;

import static java.util.Objects.requireNonNull;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ContextLoader;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import javax.servlet.FilterChain;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;

/** The boundary between an app and a plugin: each side runs with its own context class loader. */
record PluginCall(AppContext app, ClassLoader loader, Object service) implements InvocationHandler {
    private static final ThreadLocal<@Nullable AppContext> CALLER = new ThreadLocal<>();

    /** The service as the app calls it. Its init and destroy are {@link PluginInstance}'s to call, and do nothing here. */
    Object as(List<Class<?>> interfaces) {
        return Proxy.newProxyInstance(PluginCall.class.getClassLoader(), interfaces.toArray(new Class<?>[0]), this);
    }

    /** A context that passes each call to the version of the app that is calling, or else to the newest. */
    static ServletContext callersContext(List<AppContext> versions) {
        return (ServletContext) Proxy.newProxyInstance(
                PluginCall.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                (proxy, method, arguments) -> {
                    AppContext caller = CALLER.get();
                    if (caller == null) {
                        CALLER.remove();
                        caller = versions.stream()
                                .reduce((older, newer) -> newer)
                                .orElseThrow(() -> new IllegalStateException("The plugin has left the app"));
                    }
                    return method.getDeclaringClass() == Object.class
                            ? identity(proxy, method, arguments)
                            : call(caller, method, arguments);
                });
    }

    static void run(AppContext app, ClassLoader loader, Runnable work) {
        AppContext outer = CALLER.get();
        CALLER.set(app);
        try {
            ContextLoader.run(loader, work);
        } finally {
            restore(outer);
        }
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        if (method.getDeclaringClass() == Object.class) {
            return identity(proxy, method, arguments);
        }
        if (method.getName().equals("init") || method.getName().equals("destroy")) {
            return null;
        }
        AppContext outer = CALLER.get();
        CALLER.set(app);
        ClassLoader left = ContextLoader.enter(loader);
        try {
            if (arguments != null && arguments[arguments.length - 1] instanceof FilterChain rest) {
                arguments[arguments.length - 1] = new BackInApp(rest, left);
            }
            return call(service, method, arguments);
        } finally {
            ContextLoader.leave(left);
            restore(outer);
        }
    }

    private static void restore(@Nullable AppContext outer) {
        if (outer == null) {
            CALLER.remove();
        } else {
            CALLER.set(outer);
        }
    }

    private static @Nullable Object call(Object target, Method method, Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            throw requireNonNull(thrown.getCause());
        }
    }

    private static Object identity(Object proxy, Method method, Object @Nullable [] arguments) {
        return switch (method.getName()) {
            case "equals" -> arguments != null && proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> proxy.getClass().getInterfaces()[0].getSimpleName() + " of a plugin";
        };
    }

    private record BackInApp(FilterChain rest, @Nullable ClassLoader appLoader) implements FilterChain {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response) throws IOException, ServletException {
            ClassLoader left = ContextLoader.enter(appLoader);
            try {
                rest.doFilter(request, response);
            } finally {
                ContextLoader.leave(left);
            }
        }
    }
}
