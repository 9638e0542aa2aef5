package dev.wabi.dispatcher.mapping;

import dev.wabi.api.app.ApiLevel;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;

/** Tells from a linkage error that an app was built for another Servlet API than the one that runs. */
public final class ApiMismatch {
    /** JSTL and others lie below javax.servlet too, and are for the app to bring. */
    private static final String API_CLASS = "javax\\.servlet\\.(?:http\\.|annotation\\.|descriptor\\.)?[A-Z][\\w$]*";

    private static final Pattern MISSING_CLASS = Pattern.compile("(" + API_CLASS + ")(?: .*)?", Pattern.DOTALL);
    private static final Pattern MISSING_METHOD = Pattern.compile("([\\w.$]+)\\.([\\w$<>]+)\\(");
    private static final Pattern MISSING_FIELD = Pattern.compile("Class " + API_CLASS + " ");
    private static final Pattern NOT_IMPLEMENTED = Pattern.compile("(\\w+)\\(.*\\)' of interface " + API_CLASS);

    /** Methods since 3.0 that an app's subclass inherits. For those, the error names the subclass. */
    private static final Pattern INHERITED = Pattern.compile("get(Status|Headers?|HeaderNames|DispatcherType|Parts?"
            + "|ServletContext|AsyncContext|ContentLengthLong|HttpServletMapping|TrailerFields)|setContentLengthLong"
            + "|isAsync(Started|Supported)|startAsync|isWrapperFor|log(in|out)|authenticate|changeSessionId|upgrade");

    private static final Set<Class<?>> EXTENDED_TYPES =
            Set.of(ServletRequest.class, ServletResponse.class, ServletContext.class, ServletConfig.class);

    private ApiMismatch() {}

    /** A sentence for the operator, if the failure or one of its causes is such an error. Call it inside the app. */
    public static Optional<String> advice(Throwable thrown) {
        return Throwables.of(thrown).stream()
                .flatMap(cause -> Optional.ofNullable(levelFor(cause)).stream())
                .filter(level -> level.isAbove(ApiLevel.running()))
                .map(ApiLevel::advice)
                .findFirst();
    }

    /** An app that brings the Jakarta API along links well, and then has classes of the wrong types. */
    public static boolean isJakarta(@Nullable Class<?> type) {
        if (type == null) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isJakarta(implemented)) {
                return true;
            }
        }
        return type.getName().startsWith("jakarta.servlet.") || isJakarta(type.getSuperclass());
    }

    private static @Nullable ApiLevel levelFor(Throwable cause) {
        if (cause instanceof NoClassDefFoundError || cause instanceof ClassNotFoundException) {
            return forClass(String.valueOf(cause.getMessage()).replace('/', '.'));
        }
        if (cause instanceof NoSuchMethodError) {
            Matcher method = MISSING_METHOD.matcher(String.valueOf(cause.getMessage()));
            return method.find() ? forMethod(method.group(1), method.group(2)) : null;
        }
        if (cause instanceof AbstractMethodError) {
            // Servlet 4.0 gave filters and listeners default methods. A context without the one of 2.5 is older.
            Matcher method = NOT_IMPLEMENTED.matcher(String.valueOf(cause.getMessage()));
            return method.find() && !method.group(1).equals("getContextPath") ? ApiLevel.SERVLET_3 : null;
        }
        return cause instanceof NoSuchFieldError
                        && MISSING_FIELD
                                .matcher(String.valueOf(cause.getMessage()))
                                .find()
                ? ApiLevel.SERVLET_3
                : null;
    }

    private static @Nullable ApiLevel forClass(String message) {
        if (message.startsWith("jakarta.servlet.")) {
            return ApiLevel.JAKARTA;
        }
        // A class that the running API has is missing for another reason, such as an import that a bundle lacks.
        Matcher name = MISSING_CLASS.matcher(message);
        return name.matches() && find(name.group(1), Servlet.class.getClassLoader()) == null
                ? ApiLevel.SERVLET_3
                : null;
    }

    private static @Nullable ApiLevel forMethod(String owner, String method) {
        if (owner.matches(API_CLASS)) {
            return method.equals("getContextPath") ? ApiLevel.SERVLET_2_5 : ApiLevel.SERVLET_3;
        }
        Class<?> type = find(owner, Thread.currentThread().getContextClassLoader());
        if (type == null || EXTENDED_TYPES.stream().noneMatch(api -> api.isAssignableFrom(type))) {
            return null;
        }
        return method.equals("getContextPath")
                ? ApiLevel.SERVLET_2_5
                : INHERITED.matcher(method).matches() ? ApiLevel.SERVLET_3 : null;
    }

    private static @Nullable Class<?> find(String className, @Nullable ClassLoader loader) {
        try {
            return Class.forName(className, false, loader);
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }
}
