package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletDefinition.Multipart;
import dev.wabi.api.descriptor.ServletMapping;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The servlets of a descriptor, with their mappings. */
final class ServletSection {
    private static final Set<String> OF_CONTAINER = Set.of("default", "jsp");

    private record Mapped(ServletMapping mapping, Location location) {}

    private final Map<String, ServletDefinition> servlets = new LinkedHashMap<>();
    private final Map<String, Mapped> mappings = new LinkedHashMap<>();
    private final Set<String> disabled = new HashSet<>();
    private final boolean servlet3;
    private final PathRules paths;
    private final Findings findings;

    ServletSection(XmlElement root, boolean servlet3, PathRules paths, Findings findings) {
        this.servlet3 = servlet3;
        this.paths = paths;
        this.findings = findings;
        root.all("servlet").forEach(this::readServlet);
        root.all("servlet-mapping").forEach(this::readMapping);
    }

    /** On Servlet 4.0 a servlet that is not enabled keeps its name and its paths, so that no initializer takes them. */
    List<ServletDefinition> servlets() {
        return servlets.values().stream()
                .filter(servlet -> servlet3 || !disabled.contains(servlet.name()))
                .toList();
    }

    List<ServletMapping> mappings() {
        return mappings.values().stream()
                .map(Mapped::mapping)
                .filter(mapping -> servlet3 || !disabled.contains(mapping.servletName()))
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
            findings.warn(element, "the servlet '" + name + "' has neither <servlet-class> nor <jsp-file>");
            if (OF_CONTAINER.contains(name)) {
                return;
            }
        } else if (className != null && jspFile != null) {
            findings.warn(element, "the servlet '" + name + "' has a <jsp-file>, so its class is ignored");
            className = null;
        }
        boolean enabled = !"false".equalsIgnoreCase(element.text("enabled"));
        if (!enabled) {
            disabled.add(name);
        }
        int loadOnStartup = loadOnStartup(element);
        XmlElement runAs = element.last("run-as");
        ServletDefinition earlier = servlets.put(
                name,
                new ServletDefinition(
                        name,
                        className,
                        jspFile,
                        Parameters.ofComponent(element, findings),
                        enabled ? loadOnStartup : -1,
                        runAs == null ? null : findings.expected(runAs, "role-name"),
                        roleLinks(element),
                        element.lineInWebXml(),
                        element.origin(),
                        servlet3 && findings.flag(element, "async-supported", false),
                        enabled,
                        servlet3 ? multipart(element) : null));
        if (earlier != null) {
            findings.warn(
                    element,
                    "the servlet '%s' replaces that of %s"
                            .formatted(name, earlier.line() > 0 ? "line " + earlier.line() : earlier.origin()));
        }
    }

    private int loadOnStartup(XmlElement servlet) {
        XmlElement element = servlet.last("load-on-startup");
        if (element == null) {
            return -1;
        }
        return element.text().isEmpty() ? 0 : Objects.requireNonNullElse(findings.number(element), -1);
    }

    private @Nullable Multipart multipart(XmlElement servlet) {
        XmlElement config = servlet.last("multipart-config");
        if (config == null) {
            return null;
        }
        Integer threshold =
                config.text("file-size-threshold") == null ? null : findings.number(config.at("file-size-threshold"));
        return new Multipart(
                Objects.requireNonNullElse(config.text("location"), ""),
                limit(config, "max-file-size"),
                limit(config, "max-request-size"),
                Objects.requireNonNullElse(threshold, 0));
    }

    private long limit(XmlElement config, String child) {
        return config.text(child) == null ? -1 : Objects.requireNonNullElse(findings.size(config.at(child)), -1L);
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
                    element.at("servlet-name"),
                    "<servlet-mapping> names the servlet '" + name + "', which is not declared");
            return;
        }
        if (element.last("url-pattern") == null) {
            findings.warn(element, "<servlet-mapping> has no <url-pattern> and is ignored");
        }
        for (XmlElement patternElement : element.all("url-pattern")) {
            String pattern = paths.pattern(patternElement);
            if (pattern != null) {
                add(name, pattern, patternElement);
            }
        }
    }

    private void add(String servlet, String pattern, XmlElement element) {
        ServletMapping mapping = new ServletMapping(servlet, pattern, element.lineInWebXml(), element.origin());
        Mapped earlier = mappings.putIfAbsent(pattern, new Mapped(mapping, element.location()));
        if (earlier == null) {
            return;
        }
        String taken = "the pattern '%s' is already mapped to the servlet '%s' %s"
                .formatted(
                        pattern,
                        earlier.mapping().servletName(),
                        earlier.location().seenFrom(element.location()));
        if (!earlier.mapping().servletName().equals(servlet)) {
            findings.refuse(element, taken + ", so '" + servlet + "' cannot have it");
        } else if (earlier.location().file().equals(element.location().file())) {
            findings.warn(element, taken);
        }
    }
}
