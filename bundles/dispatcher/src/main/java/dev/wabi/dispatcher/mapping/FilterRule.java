package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.FilterMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One reason for a filter to run: a URL pattern or a servlet name, for some dispatcher types.
 *
 * @param selector the pattern, or the servlet's name
 */
public record FilterRule<F>(F filter, boolean byUrl, String selector, Set<DispatcherType> dispatchers) {
    /** The rules of some mappings in the order of SRV.6.2.4: all by URL, then all by servlet name. */
    public static <F> List<FilterRule<F>> inChainOrder(List<FilterMapping> mappings, Function<String, F> filterNamed) {
        List<FilterRule<F>> byUrl = new ArrayList<>();
        List<FilterRule<F>> byName = new ArrayList<>();
        for (FilterMapping mapping : mappings) {
            F filter = filterNamed.apply(mapping.filterName());
            // Tomcat takes a bare star for every path.
            mapping.urlPatterns()
                    .forEach(pattern -> byUrl.add(new FilterRule<>(
                            filter, true, pattern.equals("*") ? "/*" : pattern, mapping.dispatchers())));
            mapping.servletNames()
                    .forEach(name -> byName.add(new FilterRule<>(filter, false, name, mapping.dispatchers())));
        }
        return Stream.concat(byUrl.stream(), byName.stream()).toList();
    }

    public String describe() {
        return (byUrl ? "url-pattern " : "servlet-name ") + selector + " " + new TreeSet<>(dispatchers);
    }
}
