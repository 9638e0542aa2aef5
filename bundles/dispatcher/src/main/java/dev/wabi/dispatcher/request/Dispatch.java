package dev.wabi.dispatcher.request;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.dispatcher.context.AsyncSupport;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.syntax.PercentCoding;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request looks like during one dispatch. The request points to the present one, and back to the one before when
 * that returns; so the app's wrappers reach the target as they are (SRV.6.2.2) and nothing needs undoing.
 */
public final class Dispatch {
    private static final String FORWARD = "javax.servlet.forward.";
    private static final String INCLUDE = "javax.servlet.include.";

    private final DispatcherType type;
    private final AppScope app;
    private final @Nullable ManagedServlet servlet;
    private final PathElements paths;
    private final @Nullable PathElements beforeForward;
    private final @Nullable PathElements included;
    private final Parameters parameters;
    private final Attributes attributes;
    private final AsyncSupport asyncSupport;
    private final int depth;

    /** What the app has itself set or removed (null) under the dispatch attributes' names, as JSP engines do. */
    private final Map<String, @Nullable Object> overrides = new HashMap<>(0);

    private Dispatch(
            DispatcherType type,
            AppScope app,
            @Nullable ManagedServlet servlet,
            Paths paths,
            Parameters parameters,
            Attributes attributes,
            AsyncSupport asyncSupport,
            int depth) {
        this.type = type;
        this.app = app;
        this.servlet = servlet;
        this.paths = paths.shown();
        this.beforeForward = paths.beforeForward();
        this.included = paths.included();
        this.parameters = parameters;
        this.attributes = attributes;
        this.asyncSupport = asyncSupport;
        this.depth = depth;
    }

    public static Dispatch fromClient(
            AppScope app,
            @Nullable ManagedServlet servlet,
            PathElements paths,
            Parameters parameters,
            Attributes attributes) {
        return new Dispatch(
                DispatcherType.REQUEST,
                app,
                servlet,
                new Paths(paths, null, null),
                parameters,
                attributes,
                new AsyncSupport(),
                0);
    }

    /** The dispatch that this one leads to. The target's paths are null if it was found by name. */
    public Dispatch next(
            DispatcherType nextType,
            AppScope targetApp,
            ManagedServlet target,
            @Nullable PathElements targetPaths,
            Supplier<@Nullable String> encoding) {
        Parameters merged = targetPaths == null ? parameters : parameters.behind(targetPaths.query(), encoding);
        Paths nextPaths;
        if (nextType == DispatcherType.INCLUDE || targetPaths == null) {
            nextPaths = new Paths(paths, beforeForward, targetPaths);
        } else if (nextType == DispatcherType.ASYNC) {
            // The Javadoc of getHttpServletMapping has the mapping stay what it was.
            nextPaths = new Paths(targetPaths.orQuery(paths.query()).withMatch(paths.match()), beforeForward, null);
        } else {
            nextPaths =
                    new Paths(targetPaths.orQuery(paths.query()), beforeForward != null ? beforeForward : paths, null);
        }
        int nextDepth = nextType == DispatcherType.ASYNC ? 0 : depth + 1;
        Dispatch next =
                new Dispatch(nextType, targetApp, target, nextPaths, merged, attributes, asyncSupport, nextDepth);
        overrides.forEach((name, value) -> {
            if (value != null && name.startsWith(FORWARD)) {
                next.overrides.put(name, value);
            }
        });
        return next;
    }

    public DispatcherType type() {
        return type;
    }

    public AppScope app() {
        return app;
    }

    public @Nullable ManagedServlet servlet() {
        return servlet;
    }

    public PathElements paths() {
        return paths;
    }

    public Parameters parameters() {
        return parameters;
    }

    public AsyncSupport asyncSupport() {
        return asyncSupport;
    }

    public int depth() {
        return depth;
    }

    /** Makes a path absolute. A relative one starts at the servlet that runs now, included or not (SRV.8.1). */
    public String resolve(String target) {
        int fragment = target.indexOf('#');
        String path = fragment < 0 ? target : target.substring(0, fragment);
        if (path.startsWith("/")) {
            return path;
        }
        PathElements own = included != null ? included : paths;
        String current = own.servletPath() + Objects.requireNonNullElse(own.pathInfo(), "");
        return PercentCoding.encodePath(current.substring(0, Math.max(0, current.lastIndexOf('/')))) + "/" + path;
    }

    @Nullable
    Object attribute(String name) {
        if (!owns(name)) {
            return attributes.get(name);
        }
        if (overrides.containsKey(name)) {
            return overrides.get(name);
        }
        PathElements source = name.startsWith(FORWARD) ? beforeForward : included;
        return source == null ? null : source.attribute(name.substring(FORWARD.length()), app.context());
    }

    void setAttribute(String name, @Nullable Object value) {
        if (owns(name)) {
            overrides.put(name, value);
        } else {
            attributes.set(name, value);
        }
    }

    /** The names of the dispatch attributes that have a value, then the request's own. */
    Enumeration<String> attributeNames() {
        Stream<String> own = Stream.of(FORWARD, INCLUDE)
                .flatMap(prefix -> PathElements.ATTRIBUTES.stream().map(prefix::concat))
                .filter(name -> attribute(name) != null);
        return Collections.enumeration(
                Stream.concat(own, attributes.names().stream().filter(name -> !owns(name)))
                        .toList());
    }

    /** Whether an attribute belongs to the dispatch, not to the request. */
    private static boolean owns(String name) {
        return (name.startsWith(FORWARD) || name.startsWith(INCLUDE))
                && PathElements.ATTRIBUTES.contains(name.substring(FORWARD.length()));
    }

    private record Paths(
            PathElements shown,
            @Nullable PathElements beforeForward,
            @Nullable PathElements included) {}
}
