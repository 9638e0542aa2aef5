package dev.wabi.whiteboard.context;

import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.api.whiteboard.WhiteboardFilter;
import dev.wabi.api.whiteboard.WhiteboardServlet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.DispatcherType;
import javax.servlet.FilterRegistration;
import javax.servlet.Registration;
import javax.servlet.ServletRegistration;
import org.jspecify.annotations.Nullable;

/** The servlets and filters of a context, as its ServletContext shows them: to be read, and not changed. */
final class Registrations {
    private volatile List<WhiteboardServlet> servlets = List.of();
    private volatile List<WhiteboardFilter> filters = List.of();

    void show(WhiteboardContext content) {
        servlets = content.servlets();
        filters = content.filters();
    }

    Map<String, ServletRegistration> servlets() {
        return byName(servlets.stream().map(OfServlet::new));
    }

    Map<String, FilterRegistration> filters() {
        return byName(filters.stream().map(OfFilter::new));
    }

    private static <R extends Registration> Map<String, R> byName(Stream<? extends R> inRankingOrder) {
        Map<String, R> byName = new LinkedHashMap<>();
        inRankingOrder.forEachOrdered(registration -> byName.putIfAbsent(registration.getName(), registration));
        return byName;
    }

    private static IllegalStateException fixed() {
        return new IllegalStateException("A whiteboard service is changed through its service properties");
    }

    private interface ReadOnly extends Registration {
        @Override
        default @Nullable String getInitParameter(String name) {
            return getInitParameters().get(name);
        }

        @Override
        default boolean setInitParameter(String name, String value) {
            throw fixed();
        }

        @Override
        default Set<String> setInitParameters(Map<String, String> parameters) {
            throw fixed();
        }
    }

    private record OfServlet(WhiteboardServlet servlet) implements ReadOnly, ServletRegistration {
        @Override
        public String getName() {
            return servlet.definition().name();
        }

        @Override
        public @Nullable String getClassName() {
            return servlet.definition().className();
        }

        @Override
        public Map<String, String> getInitParameters() {
            return servlet.definition().initParams();
        }

        @Override
        public Collection<String> getMappings() {
            return servlet.patterns();
        }

        @Override
        public @Nullable String getRunAsRole() {
            return null;
        }

        @Override
        public Set<String> addMapping(String... patterns) {
            throw fixed();
        }
    }

    private record OfFilter(WhiteboardFilter filter) implements ReadOnly, FilterRegistration {
        @Override
        public String getName() {
            return filter.mapping().filterName();
        }

        @Override
        public String getClassName() {
            return filter.className();
        }

        @Override
        public Map<String, String> getInitParameters() {
            return filter.initParams();
        }

        @Override
        public Collection<String> getUrlPatternMappings() {
            return filter.mapping().urlPatterns();
        }

        @Override
        public Collection<String> getServletNameMappings() {
            return filter.mapping().servletNames();
        }

        @Override
        public void addMappingForUrlPatterns(EnumSet<DispatcherType> types, boolean after, String... patterns) {
            throw fixed();
        }

        @Override
        public void addMappingForServletNames(EnumSet<DispatcherType> types, boolean after, String... names) {
            throw fixed();
        }
    }
}
