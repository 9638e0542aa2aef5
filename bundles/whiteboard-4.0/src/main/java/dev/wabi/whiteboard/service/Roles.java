package dev.wabi.whiteboard.service;

import static java.util.Objects.requireNonNullElse;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_INIT_PARAM_PREFIX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_PATH;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_ASYNC_SUPPORTED;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_DISPATCHER;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_INIT_PARAM_PREFIX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_PATTERN;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_REGEX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_FILTER_SERVLET;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_LISTENER;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_PREPROCESSOR_INIT_PARAM_PREFIX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_RESOURCE_PATTERN;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_RESOURCE_PREFIX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_ASYNC_SUPPORTED;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_ERROR_PAGE;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_INIT_PARAM_PREFIX;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_MULTIPART_ENABLED;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_MULTIPART_FILESIZETHRESHOLD;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_MULTIPART_LOCATION;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_MULTIPART_MAXFILESIZE;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_MULTIPART_MAXREQUESTSIZE;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_SERVLET_PATTERN;

import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.ServletDefinition;
import java.net.URI;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionIdListener;
import javax.servlet.http.HttpSessionListener;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.whiteboard.Preprocessor;

/** Reads and validates the properties of each kind of service. */
final class Roles {
    private static final List<Class<? extends EventListener>> LISTENER_TYPES = List.of(
            ServletContextListener.class,
            ServletContextAttributeListener.class,
            ServletRequestListener.class,
            ServletRequestAttributeListener.class,
            HttpSessionListener.class,
            HttpSessionAttributeListener.class,
            HttpSessionIdListener.class);

    private static final Pattern SYMBOLIC_NAME = Pattern.compile("[\\w-]++(\\.[\\w-]++)*+");

    /** Segments of RFC 3986, 3.3. */
    private static final Pattern PATH = Pattern.compile("(/([\\w.~!$&'()*+,;=:@-]|%\\p{XDigit}{2})++)++");

    private static final Pattern URL_PATTERN = Pattern.compile("|/[^*]*|(/[^*]*)?/\\*|\\*\\.[^/*]+");

    private Roles() {}

    /** One service may be of several kinds. One that lacks the properties of a kind is not of it (140.9). */
    static boolean isOfKind(Role.Kind kind, ServiceReference<?> service) {
        List<String> types = typesOf(service);
        return switch (kind) {
            case CONTEXT -> types.contains(ServletContextHelper.class.getName());
            case PREPROCESSOR -> types.contains(Preprocessor.class.getName());
            case LISTENER ->
                !listenerTypes(service).isEmpty()
                        && hasAny(service, HTTP_WHITEBOARD_LISTENER)
                        && !"false".equalsIgnoreCase(String.valueOf(service.getProperty(HTTP_WHITEBOARD_LISTENER)));
            case FILTER ->
                types.contains(Filter.class.getName())
                        && hasAny(
                                service,
                                HTTP_WHITEBOARD_FILTER_PATTERN,
                                HTTP_WHITEBOARD_FILTER_REGEX,
                                HTTP_WHITEBOARD_FILTER_SERVLET);
            case SERVLET ->
                types.contains(Servlet.class.getName())
                        && hasAny(
                                service,
                                HTTP_WHITEBOARD_SERVLET_PATTERN,
                                HTTP_WHITEBOARD_SERVLET_NAME,
                                HTTP_WHITEBOARD_SERVLET_ERROR_PAGE);
            case RESOURCE ->
                hasAny(service, HTTP_WHITEBOARD_RESOURCE_PATTERN) && hasAny(service, HTTP_WHITEBOARD_RESOURCE_PREFIX);
        };
    }

    static Role read(Role.Kind kind, ServiceReference<?> service, PropertyReader properties) {
        return switch (kind) {
            case CONTEXT -> context(properties);
            case PREPROCESSOR ->
                new Role.OfPreprocessor(properties.initParams(HTTP_WHITEBOARD_PREPROCESSOR_INIT_PARAM_PREFIX));
            case LISTENER -> listener(service, properties);
            case FILTER -> filter(properties);
            case SERVLET -> servlet(properties);
            case RESOURCE -> resource(properties);
        };
    }

    private static Role context(PropertyReader properties) {
        String name = properties.text(HTTP_WHITEBOARD_CONTEXT_NAME);
        properties.require(
                name != null && SYMBOLIC_NAME.matcher(name).matches(), HTTP_WHITEBOARD_CONTEXT_NAME, "a symbolic name");
        String written = requireNonNullElse(properties.text(HTTP_WHITEBOARD_CONTEXT_PATH), "");
        String path = decodePath(written);
        properties.require(
                path != null, HTTP_WHITEBOARD_CONTEXT_PATH, "/, or a URL's path that does not end in a slash");
        return new Role.OfContext(
                name,
                written.equals("/") ? "" : written,
                requireNonNullElse(path, written),
                properties.initParams(HTTP_WHITEBOARD_CONTEXT_INIT_PARAM_PREFIX));
    }

    /** Null if no request can have this path. */
    private static @Nullable String decodePath(String written) {
        if (!PATH.matcher(written).matches() || written.toUpperCase(Locale.ROOT).contains("%2F")) {
            return written.equals("/") ? "" : null;
        }
        String path = URI.create(written).getPath();
        return (path + "/").contains("/./") || (path + "/").contains("/../") ? null : path;
    }

    private static Role listener(ServiceReference<?> service, PropertyReader properties) {
        properties.require(
                Boolean.parseBoolean(String.valueOf(service.getProperty(HTTP_WHITEBOARD_LISTENER))),
                HTTP_WHITEBOARD_LISTENER,
                "true or false");
        return new Role.OfListener(listenerTypes(service));
    }

    private static Role filter(PropertyReader properties) {
        List<String> dispatchers = properties.texts(
                HTTP_WHITEBOARD_FILTER_DISPATCHER,
                text -> dispatchers(List.of(text)).size() == 1,
                "among " + Arrays.toString(DispatcherType.values()));
        return new Role.OfFilter(
                properties.text(HTTP_WHITEBOARD_FILTER_NAME),
                patterns(properties, HTTP_WHITEBOARD_FILTER_PATTERN),
                properties.texts(HTTP_WHITEBOARD_FILTER_REGEX, Roles::isRegex, "regular expressions"),
                properties.texts(HTTP_WHITEBOARD_FILTER_SERVLET, name -> true, "names of servlets"),
                dispatchers.isEmpty() ? Set.of(DispatcherType.REQUEST) : dispatchers(dispatchers),
                properties.flag(HTTP_WHITEBOARD_FILTER_ASYNC_SUPPORTED),
                properties.initParams(HTTP_WHITEBOARD_FILTER_INIT_PARAM_PREFIX));
    }

    private static Set<DispatcherType> dispatchers(List<String> names) {
        Set<DispatcherType> types = EnumSet.allOf(DispatcherType.class);
        types.removeIf(type -> names.stream().noneMatch(type.name()::equalsIgnoreCase));
        return types;
    }

    private static boolean isRegex(String text) {
        try {
            Pattern.compile(text);
            return true;
        } catch (PatternSyntaxException invalid) {
            return false;
        }
    }

    private static Role servlet(PropertyReader properties) {
        Role servlet = new Role.OfServlet(
                properties.text(HTTP_WHITEBOARD_SERVLET_NAME),
                patterns(properties, HTTP_WHITEBOARD_SERVLET_PATTERN),
                properties.texts(
                        HTTP_WHITEBOARD_SERVLET_ERROR_PAGE,
                        page -> !page.isBlank() && !page.matches("[0-36-9]\\d\\d"),
                        "statuses from 400 to 599, 4xx, 5xx or names of exceptions"),
                properties.flag(HTTP_WHITEBOARD_SERVLET_ASYNC_SUPPORTED),
                properties.flag(HTTP_WHITEBOARD_SERVLET_MULTIPART_ENABLED) ? multipart(properties) : null,
                properties.initParams(HTTP_WHITEBOARD_SERVLET_INIT_PARAM_PREFIX));
        properties.require(
                properties.rejection() != null || !servlet.claims().isEmpty(),
                HTTP_WHITEBOARD_SERVLET_PATTERN,
                "given, unless the servlet has a name or is an error page");
        return servlet;
    }

    private static ServletDefinition.Multipart multipart(PropertyReader properties) {
        long threshold = properties.number(HTTP_WHITEBOARD_SERVLET_MULTIPART_FILESIZETHRESHOLD, 0);
        return new ServletDefinition.Multipart(
                requireNonNullElse(properties.text(HTTP_WHITEBOARD_SERVLET_MULTIPART_LOCATION), ""),
                limit(properties.number(HTTP_WHITEBOARD_SERVLET_MULTIPART_MAXFILESIZE, -1)),
                limit(properties.number(HTTP_WHITEBOARD_SERVLET_MULTIPART_MAXREQUESTSIZE, -1)),
                (int) Math.max(0, Math.min(threshold, Integer.MAX_VALUE)));
    }

    /** A limit of 0 would refuse every upload, and is taken for none. */
    private static long limit(long bytes) {
        return bytes > 0 ? bytes : -1;
    }

    private static Role resource(PropertyReader properties) {
        List<String> patterns = patterns(properties, HTTP_WHITEBOARD_RESOURCE_PATTERN);
        properties.require(
                properties.rejection() != null || !patterns.isEmpty(),
                HTTP_WHITEBOARD_RESOURCE_PATTERN,
                "URL patterns");
        String prefix = requireNonNullElse(properties.text(HTTP_WHITEBOARD_RESOURCE_PREFIX), "");
        properties.require(
                prefix.equals("/") || !prefix.endsWith("/"),
                HTTP_WHITEBOARD_RESOURCE_PREFIX,
                "/, or a name that does not end in a slash");
        return new Role.OfResource(patterns, prefix);
    }

    private static List<String> patterns(PropertyReader properties, String key) {
        return properties.texts(key, URL_PATTERN.asMatchPredicate(), "URL patterns such as /a, /a/* or *.a");
    }

    private static List<Class<? extends EventListener>> listenerTypes(ServiceReference<?> service) {
        List<String> types = typesOf(service);
        return LISTENER_TYPES.stream()
                .filter(type -> types.contains(type.getName()))
                .toList();
    }

    private static List<String> typesOf(ServiceReference<?> service) {
        return ServiceProperties.strings(service.getProperty(Constants.OBJECTCLASS))
                .toList();
    }

    private static boolean hasAny(ServiceReference<?> service, String... keys) {
        return Stream.of(keys).anyMatch(key -> service.getProperty(key) != null);
    }
}
