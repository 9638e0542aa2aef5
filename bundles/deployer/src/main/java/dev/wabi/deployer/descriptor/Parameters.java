package dev.wabi.deployer.descriptor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads context and init parameters. */
final class Parameters {
    private Parameters() {}

    /** Of two with one name the last counts, as on Tomcat. */
    static Map<String, String> ofContext(XmlElement root, Findings findings) {
        return read(root.all("context-param"), false, findings);
    }

    /** Of two with one name the first counts, as on Tomcat. */
    static Map<String, String> ofComponent(XmlElement component, Findings findings) {
        return read(component.all("init-param"), true, findings);
    }

    private static Map<String, String> read(List<XmlElement> elements, boolean firstCounts, Findings findings) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (XmlElement element : elements) {
            String name = findings.expected(element, "param-name");
            if (name == null) {
                continue;
            }
            if (element.last("param-value") == null) {
                findings.warn(element.line(), "the parameter '" + name + "' has no <param-value>, so it is empty");
            }
            String value = Objects.requireNonNullElse(element.text("param-value"), "");
            if ((firstCounts ? parameters.putIfAbsent(name, value) : parameters.put(name, value)) != null) {
                findings.warn(
                        element.line(),
                        "the parameter '%s' is given twice; the %s value counts"
                                .formatted(name, firstCounts ? "first" : "last"));
            }
        }
        return parameters;
    }
}
