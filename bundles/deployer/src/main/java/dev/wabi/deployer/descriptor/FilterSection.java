package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.FilterDefinition;
import dev.wabi.api.descriptor.FilterMapping;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The filters of a descriptor, with their mappings. */
final class FilterSection {
    private final Map<String, FilterDefinition> filters = new LinkedHashMap<>();
    private final Set<String> declared = new HashSet<>();
    private final List<FilterMapping> mappings = new ArrayList<>();
    private final boolean servlet3;
    private final Findings findings;

    FilterSection(XmlElement root, boolean servlet3, ServletSection servlets, PathRules paths, Findings findings) {
        this.servlet3 = servlet3;
        this.findings = findings;
        root.all("filter").forEach(this::readFilter);
        root.all("filter-mapping").forEach(element -> readMapping(element, servlets, paths));
    }

    List<FilterDefinition> filters() {
        return List.copyOf(filters.values());
    }

    List<FilterMapping> mappings() {
        return mappings;
    }

    private void readFilter(XmlElement element) {
        String name = findings.required(element, "filter-name");
        // Since Servlet 3.0, the app's code may supply the class.
        String className = servlet3
                ? Objects.requireNonNullElse(element.text("filter-class"), "")
                : findings.required(element, "filter-class");
        if (name != null && !declared.add(name)) {
            findings.refuse(element, "the filter '" + name + "' is declared twice");
        } else if (name != null && className != null) {
            filters.put(
                    name,
                    new FilterDefinition(
                            name,
                            className,
                            Parameters.ofComponent(element, findings),
                            element.lineInWebXml(),
                            element.origin(),
                            servlet3 && findings.flag(element, "async-supported", false)));
        }
    }

    private void readMapping(XmlElement element, ServletSection servlets, PathRules paths) {
        String name = findings.required(element, "filter-name");
        if (name == null) {
            return;
        }
        if (!declared.contains(name)) {
            findings.refuse(
                    element.at("filter-name"),
                    "<filter-mapping> names the filter '" + name + "', which is not declared");
        }
        if (element.last("url-pattern") == null && element.last("servlet-name") == null) {
            findings.refuse(element, "<filter-mapping> has neither <url-pattern> nor <servlet-name>");
        }
        for (XmlElement servlet : element.all("servlet-name")) {
            if (!servlet.text().equals("*") && !servlets.knows(servlet.text())) {
                findings.warn(
                        servlet, "<filter-mapping> names the servlet '" + servlet.text() + "', which is not declared");
            }
        }
        List<String> patterns = paths.filterPatterns(element);
        Set<DispatcherType> dispatchers = dispatchers(element);
        boolean onlyAsync =
                dispatchers.isEmpty() && element.texts("dispatcher").stream().anyMatch("ASYNC"::equalsIgnoreCase);
        if (!onlyAsync) {
            mappings.add(new FilterMapping(
                    name, patterns, element.texts("servlet-name"), dispatchers, element.lineInWebXml()));
        }
    }

    private Set<DispatcherType> dispatchers(XmlElement mapping) {
        Set<DispatcherType> types = EnumSet.noneOf(DispatcherType.class);
        for (XmlElement element : mapping.all("dispatcher")) {
            DispatcherType type = Stream.of(DispatcherType.values())
                    .filter(known -> known.name().equalsIgnoreCase(element.text()))
                    .filter(known -> servlet3 || known != DispatcherType.ASYNC)
                    .findFirst()
                    .orElse(null);
            if (type != null) {
                types.add(type);
            } else {
                findings.warn(
                        element,
                        "the <dispatcher> '%s' is none of REQUEST, FORWARD, INCLUDE%s and ERROR, and is ignored"
                                .formatted(element.text(), servlet3 ? ", ASYNC" : ""));
            }
        }
        return types;
    }
}
