package dev.wabi.servlet4.registration;

import dev.wabi.api.descriptor.FilterMapping;
import java.util.ArrayList;
import java.util.List;

/** An app's filter mappings. Those that code adds stand before or after the declared ones, in the order of adding. */
final class FilterMappings {
    private final List<FilterMapping> mappings;
    private int beforeDeclared;

    FilterMappings(List<FilterMapping> declared) {
        mappings = new ArrayList<>(declared);
    }

    void add(FilterMapping mapping, boolean afterDeclared) {
        mappings.add(afterDeclared ? mappings.size() : beforeDeclared++, mapping);
    }

    List<FilterMapping> inOrder() {
        return mappings;
    }
}
