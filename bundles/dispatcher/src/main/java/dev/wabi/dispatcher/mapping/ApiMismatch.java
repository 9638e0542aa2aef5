package dev.wabi.dispatcher.mapping;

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
    public static final String JAKARTA =
            "The app is written for jakarta.servlet, and Wabi runs javax.servlet: use a build of the app for javax";

    private static final String NEEDS_2_5 = "The app needs Servlet 2.5: start Wabi with --servlet-api 2.5";
    private static final String NEEDS_3_0 = "The app needs Servlet 3.0 or later, which no --servlet-api offers";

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
                .flatMap(cause -> Optional.ofNullable(adviceFor(cause)).stream())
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

    private static @Nullable String adviceFor(Throwable cause) {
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
            return method.find() && !method.group(1).equals("getContextPath") ? NEEDS_3_0 : null;
        }
        return cause instanceof NoSuchFieldError
                        && MISSING_FIELD
                                .matcher(String.valueOf(cause.getMessage()))
                                .find()
                ? NEEDS_3_0
                : null;
    }

    private static @Nullable String forClass(String message) {
        if (message.startsWith("jakarta.servlet.")) {
            return JAKARTA;
        }
        // A class that the running API has is missing for another reason, such as an import that a bundle lacks.
        Matcher name = MISSING_CLASS.matcher(message);
        return name.matches() && find(name.group(1), Servlet.class.getClassLoader()) == null ? NEEDS_3_0 : null;
    }

    private static @Nullable String forMethod(String owner, String method) {
        if (owner.matches(API_CLASS)) {
            return method.equals("getContextPath") ? NEEDS_2_5 : NEEDS_3_0;
        }
        Class<?> type = find(owner, Thread.currentThread().getContextClassLoader());
        if (type == null || EXTENDED_TYPES.stream().noneMatch(api -> api.isAssignableFrom(type))) {
            return null;
        }
        return method.equals("getContextPath")
                ? NEEDS_2_5
                : INHERITED.matcher(method).matches() ? NEEDS_3_0 : null;
    }

    private static @Nullable Class<?> find(String className, @Nullable ClassLoader loader) {
        try {
            return Class.forName(className, false, loader);
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }
}
