package dev.wabi.deployer.descriptor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/**
 * Builds an {@link XmlDocument} with the JDK's parser, reading nothing but the text. Prefixes are resolved here and not
 * by the parser, since Tomcat accepts those that are never declared.
 */
final class XmlParser extends DefaultHandler2 {
    static final String METADATA_COMPLETE = "metadata-complete";

    private static final Set<String> GUARDS =
            Set.of("security-constraint", "deny-uncovered-http-methods", "login-config", "filter", "filter-mapping");
    private static final int MAX_ENTITY_REFERENCES = 10_000;
    private static final String JDK_LIMIT = "http://www.oracle.com/xml/jaxp/properties/";

    private final Deque<Open> open = new ArrayDeque<>();
    private final String file;
    private final int maxDepth;
    private final UnaryOperator<String> placeholders;
    private @Nullable Locator locator;
    private @Nullable String publicId;
    private @Nullable XmlElement root;
    private String rootNamespace = "";
    private int line = 1;

    private record Open(
            String name,
            boolean foreign,
            Map<String, String> attributes,
            StringBuilder text,
            List<XmlElement> children,
            int line) {}

    private XmlParser(String file, int maxDepth, UnaryOperator<String> placeholders) {
        this.file = file;
        this.placeholders = placeholders;
        this.maxDepth = maxDepth;
    }

    static XmlDocument parse(
            String text, String file, int maxExpansion, int maxDepth, UnaryOperator<String> placeholders)
            throws DescriptorException {
        XmlParser handler = new XmlParser(file, maxDepth, placeholders);
        try {
            XMLReader reader = offlineReader(maxExpansion);
            reader.setContentHandler(handler);
            reader.setErrorHandler(handler);
            reader.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
            reader.parse(new InputSource(new StringReader(text)));
        } catch (SAXParseException e) {
            throw new DescriptorException(Math.max(e.getLineNumber(), handler.line), String.valueOf(e.getMessage()));
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw new DescriptorException(handler.currentLine(), "the XML is malformed: " + e.getMessage());
        }
        return new XmlDocument(text, handler.publicId, handler.rootNamespace, requireNonNull(handler.root));
    }

    private static XMLReader offlineReader(int maxExpansion) throws SAXException, ParserConfigurationException {
        XMLReader reader = SAXParserFactory.newDefaultInstance().newSAXParser().getXMLReader();
        reader.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        reader.setFeature("http://xml.org/sax/features/external-general-entities", false);
        reader.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        reader.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        reader.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
        // Each is set, because the defaults differ between Java versions.
        reader.setProperty(JDK_LIMIT + "entityExpansionLimit", String.valueOf(MAX_ENTITY_REFERENCES));
        reader.setProperty(JDK_LIMIT + "totalEntitySizeLimit", String.valueOf(maxExpansion));
        reader.setProperty(JDK_LIMIT + "maxGeneralEntitySizeLimit", "0");
        reader.setProperty(JDK_LIMIT + "maxElementDepth", "0");
        return reader;
    }

    @Override
    public void setDocumentLocator(Locator locator) {
        this.locator = locator;
    }

    @Override
    public void startDTD(String name, @Nullable String publicId, @Nullable String systemId) {
        this.publicId = publicId;
    }

    /** The missing text might hold a constraint or a filter, so the app must not run without it. */
    @Override
    public void skippedEntity(String name) throws SAXException {
        if (!name.startsWith("%") && !name.equals("[dtd]")) {
            throw refusal("the entity &" + name + "; is external or undeclared; external entities are not read");
        }
    }

    @Override
    public void startElement(String uri, String localName, String qualifiedName, Attributes given) throws SAXException {
        if (open.size() >= maxDepth) {
            throw refusal("elements are nested deeper than the limit of " + maxDepth);
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        for (int i = 0; i < given.getLength(); i++) {
            String value = placeholders.apply(given.getValue(i));
            attributes.put(
                    given.getQName(i), given.getQName(i).equals(METADATA_COMPLETE) ? value : XmlText.trim(value));
        }
        int colon = qualifiedName.indexOf(':');
        String namespace = namespace(colon < 0 ? "xmlns" : "xmlns:" + qualifiedName.substring(0, colon), attributes);
        if (open.isEmpty()) {
            rootNamespace = namespace;
        }
        boolean own = namespace.isEmpty()
                ? colon < 0
                : namespace.equals(rootNamespace)
                        || DescriptorVersion.isKnownNamespace(namespace)
                        || (colon < 0 && isPartOfGuard(qualifiedName));
        String name = own ? qualifiedName.substring(colon + 1) : qualifiedName;
        open.push(new Open(name, !own, attributes, new StringBuilder(), new ArrayList<>(), currentLine()));
    }

    /** Tomcat enforces a constraint or a filter whatever its default namespace. */
    private boolean isPartOfGuard(String name) {
        return GUARDS.contains(name) || open.stream().anyMatch(parent -> GUARDS.contains(parent.name()));
    }

    private String namespace(String declaration, Map<String, String> own) {
        String found = own.get(declaration);
        for (Iterator<Open> parents = open.iterator(); found == null && parents.hasNext(); ) {
            found = parents.next().attributes().get(declaration);
        }
        return found == null ? "" : found;
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        open.element().text().append(characters, start, length);
        currentLine();
    }

    @Override
    public void endElement(String uri, String localName, String qualifiedName) {
        Open done = open.pop();
        XmlElement element = new XmlElement(
                done.name(),
                done.foreign(),
                done.attributes(),
                placeholders.apply(XmlText.trim(done.text())),
                List.copyOf(done.children()),
                new Location(file, done.line()));
        if (open.isEmpty()) {
            root = element;
        } else {
            open.element().children().add(element);
        }
    }

    /** Inside an entity the parser counts from 1 again, so the line never goes back. */
    private int currentLine() {
        line = Math.max(line, locator == null ? 0 : locator.getLineNumber());
        return line;
    }

    private SAXParseException refusal(String reason) {
        return new SAXParseException(reason, null, null, currentLine(), 0);
    }
}
