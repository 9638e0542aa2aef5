package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.JspConfig;
import dev.wabi.api.descriptor.JspConfig.PropertyGroup;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tag libraries and JSP property groups of a descriptor. */
final class JspSection {
    private static final List<String> PROPERTIES = List.of(
            "el-ignored",
            "page-encoding",
            "scripting-invalid",
            "is-xml",
            "deferred-syntax-allowed-as-literal",
            "trim-directive-whitespaces");
    private static final List<String> SINCE_SERVLET_3 =
            List.of("default-content-type", "buffer", "error-on-undeclared-namespace");

    private JspSection() {}

    static JspConfig read(XmlElement root, String version, boolean servlet3, PathRules paths, Findings findings) {
        List<XmlElement> taglibs = new ArrayList<>(root.all("taglib"));
        if (!taglibs.isEmpty() && !DescriptorVersion.isBefore(version, "2.4")) {
            findings.warn(taglibs.get(0), "since version 2.4, <taglib> belongs in <jsp-config>");
        }
        List<PropertyGroup> groups = new ArrayList<>();
        XmlElement config = findings.single(root, "jsp-config");
        if (config != null) {
            taglibs.addAll(config.all("taglib"));
            config.all("jsp-property-group").forEach(group -> groups.add(group(group, servlet3, paths)));
        }
        List<String> patterns = groups.stream()
                .flatMap(group -> group.urlPatterns().stream())
                .distinct()
                .toList();
        return new JspConfig(locations(taglibs, findings), patterns, groups);
    }

    private static Map<String, String> locations(List<XmlElement> taglibs, Findings findings) {
        Map<String, String> locations = new LinkedHashMap<>();
        for (XmlElement taglib : taglibs) {
            String uri = findings.expected(taglib, "taglib-uri");
            String location = findings.expected(taglib, "taglib-location");
            if (uri != null && location != null && locations.putIfAbsent(uri, location) != null) {
                findings.refuse(taglib, "the <taglib-uri> '" + uri + "' is declared twice");
            }
        }
        return locations;
    }

    private static PropertyGroup group(XmlElement element, boolean servlet3, PathRules paths) {
        Map<String, String> properties = new LinkedHashMap<>();
        for (String name : servlet3
                ? Stream.concat(PROPERTIES.stream(), SINCE_SERVLET_3.stream()).toList()
                : PROPERTIES) {
            String value = element.text(name);
            if (value != null) {
                properties.put(name, value);
            }
        }
        return new PropertyGroup(
                paths.patterns(element), properties, element.texts("include-prelude"), element.texts("include-coda"));
    }
}
