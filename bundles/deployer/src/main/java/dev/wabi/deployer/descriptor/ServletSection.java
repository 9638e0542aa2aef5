package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The servlets of a descriptor, with their mappings. */
final class ServletSection {
    private static final Set<String> OF_CONTAINER = Set.of("default", "jsp");

    private final Map<String, ServletDefinition> servlets = new LinkedHashMap<>();
    private final Map<String, ServletMapping> mappings = new LinkedHashMap<>();
    private final Set<String> disabled = new HashSet<>();
    private final PathRules paths;
    private final Findings findings;

    ServletSection(XmlElement root, PathRules paths, Findings findings) {
        this.paths = paths;
        this.findings = findings;
        root.all("servlet").forEach(this::readServlet);
        root.all("servlet-mapping").forEach(this::readMapping);
    }

    List<ServletDefinition> servlets() {
        return servlets.values().stream()
                .filter(servlet -> !disabled.contains(servlet.name()))
                .toList();
    }

    List<ServletMapping> mappings() {
        return mappings.values().stream()
                .filter(mapping -> !disabled.contains(mapping.servletName()))
                .toList();
    }

    boolean knows(String name) {
        return servlets.containsKey(name) || OF_CONTAINER.contains(name);
    }

    private void readServlet(XmlElement element) {
        String name = findings.required(element, "servlet-name");
        if (name == null) {
            return;
        }
        String className = element.text("servlet-class");
        String jspFile = paths.page(element, "jsp-file");
        if (className == null && element.text("jsp-file") == null) {
            findings.warn(element.line(), "the servlet '" + name + "' has neither <servlet-class> nor <jsp-file>");
            if (OF_CONTAINER.contains(name)) {
                return;
            }
        } else if (className != null && jspFile != null) {
            findings.warn(element.line(), "the servlet '" + name + "' has a <jsp-file>, so its class is ignored");
            className = null;
        }
        if ("false".equalsIgnoreCase(element.text("enabled"))) {
            disabled.add(name);
        }
        XmlElement runAs = element.last("run-as");
        ServletDefinition earlier = servlets.put(
                name,
                new ServletDefinition(
                        name,
                        className,
                        jspFile,
                        Parameters.ofComponent(element, findings),
                        loadOnStartup(element),
                        runAs == null ? null : findings.expected(runAs, "role-name"),
                        roleLinks(element),
                        element.line()));
        if (earlier != null) {
            findings.warn(element.line(), "the servlet '%s' replaces that of line %s".formatted(name, earlier.line()));
        }
    }

    private int loadOnStartup(XmlElement servlet) {
        XmlElement element = servlet.last("load-on-startup");
        if (element == null) {
            return -1;
        }
        return element.text().isEmpty() ? 0 : Objects.requireNonNullElse(findings.number(element), -1);
    }

    private Map<String, String> roleLinks(XmlElement servlet) {
        Map<String, String> links = new LinkedHashMap<>();
        for (XmlElement reference : servlet.all("security-role-ref")) {
            String name = findings.expected(reference, "role-name");
            String link = reference.text("role-link");
            if (name != null && link != null) {
                links.put(name, link);
            }
        }
        return links;
    }

    private void readMapping(XmlElement element) {
        String name = findings.required(element, "servlet-name");
        if (name == null) {
            return;
        }
        if (!knows(name)) {
            findings.refuse(
                    element.lineOf("servlet-name"),
                    "<servlet-mapping> names the servlet '" + name + "', which is not declared");
            return;
        }
        if (element.last("url-pattern") == null) {
            findings.warn(element.line(), "<servlet-mapping> has no <url-pattern> and is ignored");
        }
        for (XmlElement patternElement : element.all("url-pattern")) {
            String pattern = paths.pattern(patternElement);
            if (pattern != null) {
                add(new ServletMapping(name, pattern, patternElement.line()));
            }
        }
    }

    private void add(ServletMapping mapping) {
        ServletMapping earlier = mappings.putIfAbsent(mapping.urlPattern(), mapping);
        if (earlier == null) {
            return;
        }
        String taken = "the pattern '%s' is already mapped to the servlet '%s' on line %s"
                .formatted(mapping.urlPattern(), earlier.servletName(), earlier.line());
        if (earlier.servletName().equals(mapping.servletName())) {
            findings.warn(mapping.line(), taken);
        } else {
            findings.refuse(mapping.line(), taken + ", so '" + mapping.servletName() + "' cannot have it");
        }
    }
}
