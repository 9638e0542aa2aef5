package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.FilterMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** One reason for a filter to run: a URL pattern, a servlet name or a regular expression, for some dispatcher types. */
public record FilterRule<F>(F filter, Kind kind, String selector, Set<DispatcherType> dispatchers) {
    /** What the selector is. */
    public enum Kind {
        URL_PATTERN,
        SERVLET_NAME,
        REGEX
    }

    /** The rules of some mappings in the order of SRV.6.2.4: all by URL, then all by servlet name. */
    public static <F> List<FilterRule<F>> inChainOrder(List<FilterMapping> mappings, Function<String, F> filterNamed) {
        List<FilterRule<F>> byUrl = new ArrayList<>();
        List<FilterRule<F>> byName = new ArrayList<>();
        for (FilterMapping mapping : mappings) {
            F filter = filterNamed.apply(mapping.filterName());
            // Tomcat takes a bare star for every path.
            mapping.urlPatterns()
                    .forEach(pattern -> byUrl.add(new FilterRule<>(
                            filter, Kind.URL_PATTERN, pattern.equals("*") ? "/*" : pattern, mapping.dispatchers())));
            mapping.servletNames()
                    .forEach(name ->
                            byName.add(new FilterRule<>(filter, Kind.SERVLET_NAME, name, mapping.dispatchers())));
        }
        return Stream.concat(byUrl.stream(), byName.stream()).toList();
    }

    public String describe() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-') + " " + selector + " "
                + new TreeSet<>(dispatchers);
    }
}
