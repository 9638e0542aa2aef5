package dev.wabi.servlet4.registration;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** The context of a listener that nothing declares. It lacks the methods that Servlet 3.0 and later add (4.4). */
record RestrictedContext(ServletContext context) implements InvocationHandler {
    private static final Set<String> FORBIDDEN_METHODS = Stream.of(ServletContext.class.getMethods())
            .map(Method::getName)
            .filter(Pattern.compile(
                            "(add|create)[A-Z].*|declareRoles|setInitParameter"
                                    + "|.*(Registrations?|TrackingModes|SessionTimeout|CharacterEncoding)"
                                    + "|get(Effective.*Version|SessionCookieConfig|JspConfigDescriptor|ClassLoader|VirtualServerName)")
                    .asMatchPredicate())
            .collect(Collectors.toUnmodifiableSet());

    static ServletContext of(ServletContext context) {
        return (ServletContext) Proxy.newProxyInstance(
                RestrictedContext.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                new RestrictedContext(context));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        if (FORBIDDEN_METHODS.contains(method.getName())) {
            throw new UnsupportedOperationException(method.getName()
                    + " is not for a listener that is in no web.xml or web-fragment.xml and has no @WebListener");
        }
        if (method.getName().equals("equals") && requireNonNull(arguments)[0] == proxy) {
            return true;
        }
        try {
            return method.invoke(context, arguments);
        } catch (InvocationTargetException thrown) {
            throw requireNonNull(thrown.getCause());
        }
    }
}
