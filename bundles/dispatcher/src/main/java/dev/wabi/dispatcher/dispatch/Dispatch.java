package dev.wabi.dispatcher.dispatch;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.syntax.PercentCoding;
import java.util.Collection;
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
    private final @Nullable ManagedServlet servlet;
    private final PathElements paths;
    private final @Nullable PathElements beforeForward;
    private final @Nullable PathElements included;
    private final Parameters parameters;
    private final int depth;

    /** What the app has itself set or removed (null) under the dispatch attributes' names, as JSP engines do. */
    private final Map<String, @Nullable Object> overrides = new HashMap<>(0);

    private Dispatch(
            DispatcherType type,
            @Nullable ManagedServlet servlet,
            PathElements paths,
            @Nullable PathElements beforeForward,
            @Nullable PathElements included,
            Parameters parameters,
            int depth) {
        this.type = type;
        this.servlet = servlet;
        this.paths = paths;
        this.beforeForward = beforeForward;
        this.included = included;
        this.parameters = parameters;
        this.depth = depth;
    }

    public static Dispatch fromClient(@Nullable ManagedServlet servlet, PathElements paths, Parameters parameters) {
        return new Dispatch(DispatcherType.REQUEST, servlet, paths, null, null, parameters, 0);
    }

    /** The dispatch that this one leads to. The target's paths are null if it was found by name. */
    Dispatch next(
            DispatcherType nextType,
            boolean including,
            ManagedServlet target,
            @Nullable PathElements targetPaths,
            Supplier<@Nullable String> encoding) {
        Parameters merged = targetPaths == null ? parameters : parameters.behind(targetPaths.query(), encoding);
        Dispatch next = including || targetPaths == null
                ? new Dispatch(nextType, target, paths, beforeForward, targetPaths, merged, depth + 1)
                : new Dispatch(
                        nextType,
                        target,
                        targetPaths.orQuery(paths.query()),
                        beforeForward != null ? beforeForward : paths,
                        null,
                        merged,
                        depth + 1);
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

    public @Nullable ManagedServlet servlet() {
        return servlet;
    }

    public PathElements paths() {
        return paths;
    }

    public Parameters parameters() {
        return parameters;
    }

    int depth() {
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

    /** Whether an attribute belongs to the dispatch, not to the request. */
    public static boolean owns(String name) {
        return (name.startsWith(FORWARD) || name.startsWith(INCLUDE))
                && PathElements.ATTRIBUTES.contains(name.substring(FORWARD.length()));
    }

    public @Nullable Object attribute(String name) {
        if (overrides.containsKey(name)) {
            return overrides.get(name);
        }
        PathElements source = name.startsWith(FORWARD) ? beforeForward : included;
        return source == null ? null : source.attribute(name.substring(FORWARD.length()));
    }

    public void setAttribute(String name, @Nullable Object value) {
        overrides.put(name, value);
    }

    /** The names of the dispatch attributes that have a value, then the request's own. */
    public Enumeration<String> attributeNames(Collection<String> others) {
        Stream<String> own = Stream.of(FORWARD, INCLUDE)
                .flatMap(prefix -> PathElements.ATTRIBUTES.stream().map(prefix::concat))
                .filter(name -> attribute(name) != null);
        return Collections.enumeration(
                Stream.concat(own, others.stream().filter(name -> !owns(name))).toList());
    }
}
