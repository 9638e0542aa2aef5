package dev.wabi.dispatcher.plugin;

import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.plugin.PluginProperties;
import dev.wabi.api.plugin.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionListener;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;

/** What a contribution's service properties ask for, checked. */
record PluginSpec(
        List<String> patterns,
        List<String> servletNames,
        Set<DispatcherType> dispatchers,
        Position position,
        boolean asyncSupported,
        @Nullable String folder,
        Map<String, String> initParams,
        boolean filter,
        boolean servlet,
        List<Class<?>> listenerKinds) {
    private static final List<Class<?>> LISTENER_KINDS = withIdListener(
            ServletContextListener.class,
            ServletContextAttributeListener.class,
            ServletRequestListener.class,
            ServletRequestAttributeListener.class,
            HttpSessionListener.class,
            HttpSessionAttributeListener.class);

    /** HttpSessionIdListener is there only on Servlet 4.0. */
    private static List<Class<?>> withIdListener(Class<?>... kinds) {
        List<Class<?>> all = new ArrayList<>(List.of(kinds));
        try {
            all.add(Class.forName("javax.servlet.http.HttpSessionIdListener"));
            return List.copyOf(all);
        } catch (ClassNotFoundException olderApi) {
            return List.copyOf(all);
        }
    }

    static PluginSpec of(ServiceReference<?> reference) throws RejectedException {
        List<String> types = strings(reference, Constants.OBJECTCLASS);
        String folder =
                strings(reference, PluginProperties.FOLDER).stream().findFirst().orElse(null);
        Set<DispatcherType> dispatchers = new HashSet<>();
        for (String name : strings(reference, PluginProperties.DISPATCHERS)) {
            dispatchers.add(constant(DispatcherType.class, PluginProperties.DISPATCHERS, name));
        }
        String position = strings(reference, PluginProperties.POSITION).stream()
                .findFirst()
                .orElse(Position.AFTER.name());
        PluginSpec spec = new PluginSpec(
                strings(reference, PluginProperties.PATTERNS),
                strings(reference, PluginProperties.SERVLETS),
                dispatchers,
                constant(Position.class, PluginProperties.POSITION, position),
                flag(reference, PluginProperties.ASYNC_SUPPORTED),
                folder,
                initParams(reference),
                folder == null && types.contains(Filter.class.getName()),
                folder == null && types.contains(Servlet.class.getName()),
                LISTENER_KINDS.stream()
                        .filter(kind -> types.contains(kind.getName()))
                        .toList());
        spec.check(types);
        return spec;
    }

    /** A property's values, without the empty ones. */
    static List<String> strings(ServiceReference<?> reference, String key) {
        return ServiceProperties.strings(reference.getProperty(key))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    /** The servlet interfaces through which the service is called. */
    List<Class<?>> interfaces() {
        List<Class<?>> all = new ArrayList<>(listenerKinds);
        if (filter) {
            all.add(Filter.class);
        }
        if (servlet) {
            all.add(Servlet.class);
        }
        return all;
    }

    private void check(List<String> types) throws RejectedException {
        if (folder == null && interfaces().isEmpty()) {
            throw new RejectedException("it is a service of " + String.join(", ", types)
                    + ", not a Filter, Servlet or listener, and has no " + PluginProperties.FOLDER);
        }
        if (patterns.isEmpty() && (servlet || folder != null || (filter && servletNames.isEmpty()))) {
            throw new RejectedException(
                    "it has no " + PluginProperties.PATTERNS + (filter ? " and no " + PluginProperties.SERVLETS : ""));
        }
        for (String pattern : patterns) {
            if (!pattern.matches("/[^*]*|(/[^*]*)?/\\*|\\*\\.[^/*.]+")) {
                throw new RejectedException("the pattern " + pattern + " is none of /exact, /prefix/* and *.extension");
            }
        }
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String key, String name) throws RejectedException {
        try {
            return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException unknown) {
            throw new RejectedException(
                    key + " is " + name + ", which is none of " + Arrays.toString(type.getEnumConstants()));
        }
    }

    private static boolean flag(ServiceReference<?> reference, String key) throws RejectedException {
        String value = strings(reference, key).stream().findFirst().orElse("false");
        if (!value.matches("(?i)true|false")) {
            throw new RejectedException(key + " is " + value + ", not true or false");
        }
        return Boolean.parseBoolean(value);
    }

    private static Map<String, String> initParams(ServiceReference<?> reference) {
        return Arrays.stream(reference.getPropertyKeys())
                .filter(key -> key.startsWith(PluginProperties.INIT_PREFIX))
                .collect(Collectors.toUnmodifiableMap(
                        key -> key.substring(PluginProperties.INIT_PREFIX.length()),
                        key -> String.join(",", strings(reference, key))));
    }
}
