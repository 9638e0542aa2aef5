package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Set;

/**
 * A {@code <filter-mapping>}.
 *
 * @param servletNames {@code *} stands for every servlet
 * @param dispatchers REQUEST alone if none is given
 */
public record FilterMapping(
        String filterName,
        List<String> urlPatterns,
        List<String> servletNames,
        Set<DispatcherType> dispatchers,
        int line) {
    public FilterMapping {
        urlPatterns = List.copyOf(urlPatterns);
        servletNames = List.copyOf(servletNames);
        dispatchers = dispatchers.isEmpty() ? Set.of(DispatcherType.REQUEST) : Set.copyOf(dispatchers);
    }
}
