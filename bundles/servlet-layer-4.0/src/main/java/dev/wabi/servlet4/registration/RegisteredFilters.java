package dev.wabi.servlet4.registration;

import dev.wabi.api.descriptor.FilterDefinition;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.servlet.Filter;
import javax.servlet.FilterRegistration;
import org.jspecify.annotations.Nullable;

/** An app's filters and their mappings. */
public final class RegisteredFilters {
    private final RegistrationPhase phase;
    private final Map<String, RegisteredFilter> byName = new LinkedHashMap<>();
    private final FilterMappings mappings;

    RegisteredFilters(RegistrationPhase phase, WebDescriptor descriptor) {
        this.phase = phase;
        mappings = new FilterMappings(descriptor.filterMappings());
        descriptor
                .filters()
                .forEach(filter -> byName.put(filter.name(), new RegisteredFilter(phase, mappings, filter)));
    }

    /** Null if the app has a complete filter of this name. */
    public FilterRegistration.@Nullable Dynamic add(
            @Nullable String name, String className, @Nullable Filter instance) {
        if (name == null || name.isEmpty()) {
            throw new IllegalArgumentException("A filter needs a name");
        }
        phase.change();
        RegisteredFilter filter = byName.computeIfAbsent(
                name,
                absent -> new RegisteredFilter(
                        phase, mappings, new FilterDefinition(name, "", Map.of(), 0, CallingCode.origin(), false)));
        if (filter.getClassName() != null) {
            return null;
        }
        filter.implement(className, instance);
        return filter;
    }

    public Map<String, FilterRegistration> registrations() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(byName));
    }

    @Nullable
    Filter instance(String name) {
        RegisteredFilter filter = byName.get(name);
        return filter == null ? null : filter.instance();
    }

    /** Ends the time in which the definitions so far can change. */
    List<FilterDefinition> start() {
        byName.values().forEach(RegisteredFilter::markStarted);
        return byName.values().stream().map(RegisteredFilter::definition).toList();
    }

    List<FilterMapping> mappings() {
        return mappings.inOrder();
    }
}
