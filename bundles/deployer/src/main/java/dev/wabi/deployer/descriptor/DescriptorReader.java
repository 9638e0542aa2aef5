package dev.wabi.deployer.descriptor;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.InjectionConfig;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.Pluggability;
import dev.wabi.api.descriptor.WebDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads descriptors of version 2.2 to 4.0, as far as they have a meaning on a level of the Servlet API.
 *
 * @param maxBytes bounds a file, and also the text that its entities expand to
 */
public record DescriptorReader(ApiLevel level, int maxBytes, int maxDepth) {
    public static final int DEFAULT_MAX_BYTES = 8 * 1024 * 1024;
    public static final int DEFAULT_MAX_DEPTH = 64;
    public static final String WEB_APP = "web-app";
    public static final String WEB_FRAGMENT = "web-fragment";

    public DescriptorReader(ApiLevel level) {
        this(level, DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH);
    }

    /** Reads a web.xml that stands alone, and refuses it at the first fault that rules out a deploy. */
    public ParsedDescriptor read(byte[] xml) throws DescriptorException {
        return describe(parseWebXml(xml)).requireDeployable();
    }

    /** As much of a file as it takes to tell that it is past the limit. */
    public byte[] bytesOf(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes((int) Math.min(maxBytes + 1L, Integer.MAX_VALUE));
        }
    }

    /** What holds for an app without a web.xml. */
    public DescriptorFile absentWebXml() {
        XmlElement root = XmlElement.of(WEB_APP, List.of(), new Location(Location.WEB_XML, 0));
        String version = level == ApiLevel.SERVLET_3 ? level.option() : WebDescriptor.EMPTY.version();
        return new DescriptorFile(new XmlDocument("", null, "", root), root, version, List.of());
    }

    public DescriptorFile parseWebXml(byte[] xml) throws DescriptorException {
        DescriptorFile file = parse(xml, Location.WEB_XML);
        XmlElement root = file.root();
        if (!root.name().equals(WEB_APP)) {
            throw new DescriptorException(root.line(), "the root element is <" + root.name() + ">, not <web-app>");
        }
        return file;
    }

    /**
     * Reads a descriptor with any root element.
     *
     * @param name the file's, for messages
     * @throws DescriptorException if it is not well formed, or past the limits
     */
    public DescriptorFile parse(byte[] xml, String name) throws DescriptorException {
        Findings findings = new Findings();
        XmlDocument document;
        try {
            if (xml.length > maxBytes) {
                throw new DescriptorException(0, "the file is larger than the limit of " + maxBytes + " bytes");
            }
            document = XmlParser.parse(XmlText.decode(xml, findings), name, maxBytes, maxDepth, Placeholders::fill);
        } catch (DescriptorException e) {
            throw new DescriptorException(e.finding().in(name));
        }
        String version = DescriptorVersion.of(document, level, findings);
        XmlElement known = new Vocabulary(level, findings).check(document.root(), version);
        return new DescriptorFile(
                document,
                known,
                version,
                findings.inOrder().stream().map(finding -> finding.in(name)).toList());
    }

    /** Reads on past faults, to report them all. */
    public ParsedDescriptor describe(DescriptorFile webXml) {
        return describe(webXml.root(), webXml.version(), Pluggability.NONE, webXml.findings());
    }

    /**
     * @param root of web.xml, with whatever has been merged into it
     * @param earlier what was found on the way to that
     */
    public ParsedDescriptor describe(
            XmlElement root, String version, Pluggability pluggability, List<Finding> earlier) {
        Findings findings = new Findings();
        earlier.forEach(findings::add);
        boolean servlet3 = level == ApiLevel.SERVLET_3;
        SessionSection session = new SessionSection(root, servlet3, findings);
        PathRules paths = new PathRules(version, findings);
        ServletSection servlets = new ServletSection(root, servlet3, paths, findings);
        FilterSection filters = new FilterSection(root, servlet3, servlets, paths, findings);
        WebDescriptor descriptor = new WebDescriptor(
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
                JspSection.read(root, version, servlet3, paths, findings),
                SecuritySection.read(root, servlets.servlets(), paths, findings),
                NamingSection.read(root, findings),
                servlet3 ? ContentSection.encoding(root, "request-character-encoding", findings) : null,
                servlet3 ? ContentSection.encoding(root, "response-character-encoding", findings) : null,
                level == ApiLevel.SERVLET_2_4 ? InjectionConfig.NONE : InjectionSection.read(root, findings),
                pluggability);
        XmlElement ordering = findings.single(root, "absolute-ordering");
        return new ParsedDescriptor(descriptor, session.settings(), fragmentNames(ordering), findings.inOrder());
    }

    /** As on Tomcat 9, only this very spelling counts, and an old version does not imply it. */
    static boolean isMetadataComplete(XmlElement root) {
        return "true".equals(root.attributes().get(XmlParser.METADATA_COMPLETE));
    }

    /** Those in an {@code <absolute-ordering>}, a {@code <before>} or an {@code <after>}. */
    public static @Nullable List<String> fragmentNames(@Nullable XmlElement list) {
        return list == null
                ? null
                : list.children().stream()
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
                ListenerDefinition listener = new ListenerDefinition(name, element.lineInWebXml(), element.origin());
                if (byClass.putIfAbsent(name, listener) != null) {
                    findings.warn(element, "the listener " + name + " is declared twice, and runs once");
                }
            }
        }
        return List.copyOf(byClass.values());
    }
}
