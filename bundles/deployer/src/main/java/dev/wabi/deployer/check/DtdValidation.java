package dev.wabi.deployer.check;

import static java.util.Objects.requireNonNull;

import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.XmlDocument;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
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
import org.xml.sax.helpers.DefaultHandler;

/** Validates a descriptor of version 2.2 or 2.3, whose entities the reader has already found to be harmless. */
final class DtdValidation extends DefaultHandler {
    private final List<Finding> findings = new ArrayList<>();
    private final Deque<Integer> startLines = new ArrayDeque<>();
    private final String version;
    private @Nullable Locator locator;

    private DtdValidation(String version) {
        this.version = version;
    }

    static List<Finding> run(XmlDocument document, String version) throws SAXException, IOException {
        if (document.publicId() == null) {
            return List.of(Finding.warning(document.root().line(), "version " + version + " demands its DOCTYPE"));
        }
        DtdValidation handler = new DtdValidation(version);
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        factory.setValidating(true);
        XMLReader reader;
        try {
            reader = factory.newSAXParser().getXMLReader();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's XML parser cannot validate", e);
        }
        reader.setFeature("http://xml.org/sax/features/external-general-entities", false);
        reader.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        reader.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        reader.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
        reader.setEntityResolver(handler);
        reader.setContentHandler(handler);
        reader.setErrorHandler(handler);
        reader.parse(new InputSource(new StringReader(document.text())));
        return handler.findings;
    }

    @Override
    public InputSource resolveEntity(@Nullable String publicId, @Nullable String systemId) {
        return new InputSource(Grammars.open(Grammars.fileOf(version, ".dtd")));
    }

    @Override
    public void setDocumentLocator(Locator locator) {
        this.locator = locator;
    }

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes) {
        startLines.push(requireNonNull(locator).getLineNumber());
    }

    @Override
    public void endElement(String uri, String localName, String name) {
        startLines.pop();
    }

    /** The parser judges an element's content at its end tag, but people look for its start. */
    @Override
    public void error(SAXParseException violation) {
        String message = String.valueOf(violation.getMessage());
        int line = message.startsWith("The content of") ? startLines.element() : violation.getLineNumber();
        findings.add(Finding.warning(line, "against the " + version + " DTD: " + message));
    }
}
