package dev.wabi.servlet4.registration;

import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.descriptor.FilterDefinition;
import dev.wabi.api.descriptor.FilterMapping;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.DispatcherType;
import javax.servlet.Filter;
import javax.servlet.FilterRegistration;
import org.jspecify.annotations.Nullable;

/** One filter as the app's code sees it, whoever has declared it. */
final class RegisteredFilter extends PartRegistration<Filter> implements FilterRegistration.Dynamic {
    private final FilterMappings mappings;
    private final FilterDefinition declared;

    RegisteredFilter(RegistrationPhase phase, FilterMappings mappings, FilterDefinition declared) {
        super(
                phase,
                declared.name(),
                declared.className().isEmpty() ? null : declared.className(),
                declared.initParams(),
                declared.asyncSupported());
        this.mappings = mappings;
        this.declared = declared;
    }

    FilterDefinition definition() {
        return new FilterDefinition(
                getName(),
                requireNonNullElse(getClassName(), ""),
                getInitParameters(),
                declared.line(),
                declared.origin(),
                asyncSupported());
    }

    @Override
    public void addMappingForUrlPatterns(
            @Nullable EnumSet<DispatcherType> types, boolean afterDeclared, String... urlPatterns) {
        List<String> patterns = requireSome(urlPatterns, "URL pattern");
        patterns.stream().filter(pattern -> !pattern.equals("*")).forEach(PartRegistration::checkPattern);
        map(types, afterDeclared, patterns, List.of());
    }

    @Override
    public void addMappingForServletNames(
            @Nullable EnumSet<DispatcherType> types, boolean afterDeclared, String... servletNames) {
        map(types, afterDeclared, List.of(), requireSome(servletNames, "servlet name"));
    }

    @Override
    public Collection<String> getUrlPatternMappings() {
        return mapped(FilterMapping::urlPatterns);
    }

    @Override
    public Collection<String> getServletNameMappings() {
        return mapped(FilterMapping::servletNames);
    }

    private void map(
            @Nullable Set<DispatcherType> types, boolean afterDeclared, List<String> patterns, List<String> servlets) {
        phase.change();
        Set<dev.wabi.api.descriptor.DispatcherType> dispatchers = Stream.ofNullable(types)
                .flatMap(Set::stream)
                .map(type -> dev.wabi.api.descriptor.DispatcherType.valueOf(type.name()))
                .collect(Collectors.toSet());
        mappings.add(new FilterMapping(getName(), patterns, servlets, dispatchers, 0), afterDeclared);
    }

    private Collection<String> mapped(Function<FilterMapping, List<String>> selectors) {
        return mappings.inOrder().stream()
                .filter(mapping -> mapping.filterName().equals(getName()))
                .flatMap(mapping -> selectors.apply(mapping).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
