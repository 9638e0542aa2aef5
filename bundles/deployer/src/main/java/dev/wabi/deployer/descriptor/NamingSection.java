package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.NamingConfig;
import dev.wabi.api.descriptor.NamingConfig.EnvEntry;
import dev.wabi.api.descriptor.NamingConfig.ResourceRef;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a descriptor expects in {@code java:comp/env}. */
final class NamingSection {
    private NamingSection() {}

    static NamingConfig read(XmlElement root, Findings findings) {
        List<EnvEntry> entries = new ArrayList<>();
        named(root, "env-entry", "env-entry-name", findings).forEach((name, element) -> {
            XmlElement value = element.last("env-entry-value");
            entries.add(new EnvEntry(
                    name,
                    element.text("env-entry-type"),
                    value == null ? null : value.text(),
                    element.line(),
                    element.location().file()));
        });
        List<ResourceRef> resources = new ArrayList<>();
        named(root, "resource-ref", "res-ref-name", findings)
                .forEach((name, ref) -> resources.add(new ResourceRef(name, ref.text("res-type"), ref.lineInWebXml())));
        named(root, "resource-env-ref", "resource-env-ref-name", findings)
                .forEach((name, ref) ->
                        resources.add(new ResourceRef(name, ref.text("resource-env-ref-type"), ref.lineInWebXml())));
        return new NamingConfig(entries, resources);
    }

    private static Map<String, XmlElement> named(XmlElement root, String kind, String nameElement, Findings findings) {
        Map<String, XmlElement> byName = new LinkedHashMap<>();
        for (XmlElement element : root.all(kind)) {
            String name = findings.expected(element, nameElement);
            if (name != null && byName.putIfAbsent(name, element) != null) {
                findings.refuse(element, "the <%s> '%s' is declared twice".formatted(kind, name));
            }
        }
        return byName;
    }
}
