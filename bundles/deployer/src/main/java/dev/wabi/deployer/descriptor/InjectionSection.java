package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.InjectionConfig;
import dev.wabi.api.descriptor.InjectionConfig.Target;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The injection targets and lifecycle callbacks of a descriptor (SRV.14.5 of Servlet 2.5). */
final class InjectionSection {
    private final Set<Target> targets = new LinkedHashSet<>();
    private final Map<String, String> lookupNames = new HashMap<>();
    private final Findings findings;

    private InjectionSection(Findings findings) {
        this.findings = findings;
    }

    static InjectionConfig read(XmlElement root, Findings findings) {
        InjectionSection section = new InjectionSection(findings);
        root.all("env-entry").forEach(entry -> section.readReference(entry, "env-entry-name"));
        root.all("resource-ref").forEach(reference -> section.readReference(reference, "res-ref-name"));
        root.all("resource-env-ref").forEach(reference -> section.readReference(reference, "resource-env-ref-name"));
        return new InjectionConfig(
                List.copyOf(section.targets),
                section.lookupNames,
                section.callbacks(root, "post-construct"),
                section.callbacks(root, "pre-destroy"));
    }

    private void readReference(XmlElement reference, String nameElement) {
        String name = reference.text(nameElement);
        if (name == null) {
            return;
        }
        String lookupName = reference.text("lookup-name");
        if (lookupName != null) {
            lookupNames.put(name, lookupName);
        }
        for (XmlElement target : reference.all("injection-target")) {
            String className = findings.expected(target, "injection-target-class");
            String member = findings.expected(target, "injection-target-name");
            if (className != null && member != null) {
                targets.add(new Target(name, className, member));
            }
        }
    }

    private Map<String, String> callbacks(XmlElement root, String kind) {
        Map<String, String> methods = new HashMap<>();
        for (XmlElement callback : root.all(kind)) {
            String className = findings.required(callback, "lifecycle-callback-class");
            String method = findings.required(callback, "lifecycle-callback-method");
            if (className != null
                    && method != null
                    && !methods.computeIfAbsent(className, first -> method).equals(method)) {
                findings.refuse(callback, "the class %s has a second <%s>".formatted(className, kind));
            }
        }
        return methods;
    }
}
