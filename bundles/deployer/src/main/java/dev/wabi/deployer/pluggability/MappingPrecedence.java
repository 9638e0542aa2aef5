package dev.wabi.deployer.pluggability;

import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.XmlElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The rules for mappings that do not go by the name of the servlet or filter alone. */
final class MappingPrecedence {
    private MappingPrecedence() {}

    /** As on Tomcat, web.xml keeps a pattern that a library wants for another servlet. */
    static XmlElement withoutPatternsOf(XmlElement webXml, XmlElement fragment, Consumer<Finding> findings) {
        Map<String, String> taken = new HashMap<>();
        for (XmlElement mapping : webXml.all("servlet-mapping")) {
            mapping.all("url-pattern").forEach(pattern -> taken.put(pattern.text(), MergeRule.keyOf(mapping)));
        }
        List<XmlElement> children = new ArrayList<>();
        for (XmlElement child : fragment.children()) {
            boolean competes = child.name().equals("servlet-mapping") && !taken.containsValue(MergeRule.keyOf(child));
            List<XmlElement> lost = child.all("url-pattern").stream()
                    .filter(pattern -> competes && taken.containsKey(pattern.text()))
                    .toList();
            for (XmlElement pattern : lost) {
                findings.accept(new Finding(
                        false,
                        pattern.location(),
                        "the pattern '%s' is ignored, since web.xml maps it to the servlet '%s'"
                                .formatted(pattern.text(), taken.get(pattern.text()))));
            }
            if (lost.isEmpty() || lost.size() < child.all("url-pattern").size()) {
                children.add(child.withChildren(child.children().stream()
                        .filter(part -> !lost.contains(part))
                        .toList()));
            }
        }
        return fragment.withChildren(children);
    }

    /** A filter's mapping takes from the annotation the patterns or the dispatchers that it does not give itself. */
    static XmlElement completedBy(XmlElement annotations, XmlElement descriptor) {
        Map<String, XmlElement> annotated = new HashMap<>();
        annotations.all("filter-mapping").forEach(mapping -> annotated.put(MergeRule.keyOf(mapping), mapping));
        List<XmlElement> children = new ArrayList<>();
        for (XmlElement child : descriptor.children()) {
            XmlElement annotation =
                    child.name().equals("filter-mapping") ? annotated.get(MergeRule.keyOf(child)) : null;
            List<XmlElement> parts = new ArrayList<>(child.children());
            if (annotation != null) {
                // The schema demands a pattern, so a mapping that only sets the order has an empty one.
                if (child.texts("url-pattern").isEmpty()) {
                    parts.addAll(annotation.all("url-pattern"));
                }
                if (child.texts("url-pattern").isEmpty()
                        && child.texts("servlet-name").isEmpty()) {
                    parts.addAll(annotation.all("servlet-name"));
                }
                if (child.texts("dispatcher").isEmpty()) {
                    parts.addAll(annotation.all("dispatcher"));
                }
            }
            children.add(child.withChildren(parts));
        }
        return descriptor.withChildren(children);
    }

    /** A mapping of web.xml that only sets a filter's order must not take the filter off a library's patterns. */
    static XmlElement withEmptyMappingsFrom(List<XmlElement> libraries, XmlElement webXml) {
        XmlElement offered = webXml.withChildren(libraries.stream()
                .flatMap(library -> library.all("filter-mapping").stream())
                .toList());
        List<XmlElement> children = new ArrayList<>();
        for (XmlElement child : webXml.children()) {
            boolean isEmpty = child.name().equals("filter-mapping")
                    && child.texts("url-pattern").isEmpty()
                    && child.texts("servlet-name").isEmpty();
            children.addAll(
                    isEmpty
                            ? completedBy(offered, webXml.withChildren(List.of(child)))
                                    .children()
                            : List.of(child));
        }
        return webXml.withChildren(children);
    }

    /**
     * The annotated mappings of the filters that web.xml maps and does not declare. Tomcat runs such a filter on the
     * patterns of both, so to drop these would open what an app from there has closed.
     */
    static List<XmlElement> besideWebXml(XmlElement annotations, XmlElement webXml) {
        return annotations.all("filter-mapping").stream()
                .filter(mapping -> names(webXml, "filter-mapping", mapping) && !names(webXml, "filter", mapping))
                .toList();
    }

    private static boolean names(XmlElement descriptor, String kind, XmlElement mapping) {
        return descriptor.all(kind).stream()
                .anyMatch(element -> Objects.equals(element.text("filter-name"), mapping.text("filter-name")));
    }
}
