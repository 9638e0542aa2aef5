package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a web.xml of version 2.2 to 2.5, and as much of a newer one as has a meaning here. */
public final class DescriptorReader {
    public static final int DEFAULT_MAX_BYTES = 8 * 1024 * 1024;
    public static final int DEFAULT_MAX_DEPTH = 64;

    /**
     * All that one reading found.
     *
     * @param parsed without the parts that were refused
     */
    public record Inspection(XmlDocument document, ParsedDescriptor parsed, List<Finding> findings) {
        public WebDescriptor descriptor() {
            return parsed.descriptor();
        }
    }

    private DescriptorReader() {}

    public static ParsedDescriptor read(byte[] xml) throws DescriptorException {
        return read(xml, DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH);
    }

    /**
     * Reads a descriptor to deploy it.
     *
     * @param maxBytes bounds the file, and also the text that its entities expand to
     * @throws DescriptorException for the first fault that rules out a deploy
     */
    public static ParsedDescriptor read(byte[] xml, int maxBytes, int maxDepth) throws DescriptorException {
        Inspection inspection = inspect(xml, maxBytes, maxDepth);
        for (Finding finding : inspection.findings()) {
            if (finding.isError()) {
                throw new DescriptorException(finding.line(), finding.text());
            }
        }
        return inspection.parsed();
    }

    /**
     * Reads on past faults, to report them all.
     *
     * @throws DescriptorException if the file is no well-formed web.xml within the limits
     */
    public static Inspection inspect(byte[] xml, int maxBytes, int maxDepth) throws DescriptorException {
        if (xml.length > maxBytes) {
            throw new DescriptorException(0, "the file is larger than the limit of " + maxBytes + " bytes");
        }
        Findings findings = new Findings();
        XmlDocument document = XmlParser.parse(XmlText.decode(xml, findings), maxBytes, maxDepth, Placeholders::fill);
        XmlElement root = document.root();
        if (!root.name().equals("web-app")) {
            throw new DescriptorException(root.line(), "the root element is <" + root.name() + ">, not <web-app>");
        }
        SessionSection session = new SessionSection(root, findings);
        WebDescriptor descriptor = describe(root, DescriptorVersion.of(document, findings), session, findings);
        List<String> ordering = absoluteOrdering(root, findings);
        List<Finding> all = findings.byLine();
        List<String> warnings = all.stream().map(Finding::toString).toList();
        return new Inspection(document, new ParsedDescriptor(descriptor, session.settings(), ordering, warnings), all);
    }

    private static WebDescriptor describe(XmlElement root, String version, SessionSection session, Findings findings) {
        Vocabulary.check(root, version, findings);
        PathRules paths = new PathRules(version, findings);
        ServletSection servlets = new ServletSection(root, paths, findings);
        FilterSection filters = new FilterSection(root, servlets, paths, findings);
        return new WebDescriptor(
                version,
                root.text("display-name"),
                root.last("distributable") != null,
                isMetadataComplete(root),
                Parameters.ofContext(root, findings),
                listeners(root, findings),
                filters.filters(),
                filters.mappings(),
                servlets.servlets(),
                servlets.mappings(),
                session.timeoutMinutes(),
                ContentSection.mimeTypes(root, findings),
                ContentSection.welcomeFiles(root, findings),
                ContentSection.errorPages(root, paths, findings),
                ContentSection.localeEncodings(root, findings),
                JspSection.read(root, version, paths, findings),
                SecuritySection.read(root, servlets.servlets(), paths, findings),
                NamingSection.read(root, findings));
    }

    /** As on Tomcat 9, only this very spelling counts, and an old version does not imply it. */
    static boolean isMetadataComplete(XmlElement root) {
        return "true".equals(root.attributes().get(XmlParser.METADATA_COMPLETE));
    }

    private static @Nullable List<String> absoluteOrdering(XmlElement root, Findings findings) {
        XmlElement ordering = findings.single(root, "absolute-ordering");
        return ordering == null
                ? null
                : ordering.children().stream()
                        .map(child -> child.name().equals("others") ? ParsedDescriptor.OTHERS : child.text())
                        .toList();
    }

    private static List<ListenerDefinition> listeners(XmlElement root, Findings findings) {
        Map<String, ListenerDefinition> byClass = new LinkedHashMap<>();
        for (XmlElement element : root.all("listener")) {
            if (findings.expected(element, "listener-class") == null) {
                continue;
            }
            for (String name : element.texts("listener-class")) {
                if (byClass.putIfAbsent(name, new ListenerDefinition(name, element.line())) != null) {
                    findings.warn(element.line(), "the listener " + name + " is declared twice, and runs once");
                }
            }
        }
        return List.copyOf(byClass.values());
    }
}
