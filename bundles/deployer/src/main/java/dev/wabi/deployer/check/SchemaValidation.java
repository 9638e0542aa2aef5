package dev.wabi.deployer.check;

import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.XmlDocument;
import dev.wabi.deployer.descriptor.XmlElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.ValidatorHandler;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/**
 * Validates a descriptor of version 2.4 or later as the reader understood it: trimmed, in the right namespace and without
 * foreign elements, so that one slip does not hide the others.
 */
final class SchemaValidation extends DefaultHandler {
    /** These repeat the message before them. */
    private static final Pattern ECHO = Pattern.compile("cvc-(type\\.3\\.1\\.3|attribute\\.3|complex-type\\.2\\.2):");

    private final List<Finding> findings = new ArrayList<>();
    private final LocatorImpl position = new LocatorImpl();
    private final String version;
    private final String namespace;
    private final ValidatorHandler validator;

    private SchemaValidation(String version, String namespace) throws SAXException {
        this.version = version;
        this.namespace = namespace;
        validator = schemaFactory()
                .newSchema(new StreamSource(Grammars.open(Grammars.fileOf(version, ".xsd"))))
                .newValidatorHandler();
        // The reader checks names itself, and knows the servlets that the container provides.
        validator.setFeature("http://apache.org/xml/features/validation/identity-constraint-checking", false);
        validator.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
        validator.setDocumentLocator(position);
    }

    static List<Finding> run(XmlDocument document, String version, String namespace) throws SAXException {
        SchemaValidation validation = new SchemaValidation(version, namespace);
        XmlElement root = document.root();
        if (!document.namespace().equals(namespace)) {
            validation.report(root.line(), "<web-app> must have xmlns=\"" + namespace + "\"");
        }
        validation.validator.setErrorHandler(validation);
        validation.validator.startDocument();
        validation.replay(root);
        validation.validator.endDocument();
        return validation.findings;
    }

    private static SchemaFactory schemaFactory() {
        DOMImplementationLS dom;
        try {
            dom = (DOMImplementationLS) DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .getDOMImplementation();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK has no DOM parser", e);
        }
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            LSInput input = dom.createLSInput();
            input.setSystemId(systemId);
            input.setByteStream(Grammars.open(systemId));
            return input;
        });
        return factory;
    }

    private void replay(XmlElement element) throws SAXException {
        AttributesImpl attributes = new AttributesImpl();
        element.attributes().forEach((name, value) -> {
            if (!name.equals("xmlns") && !name.contains(":")) {
                attributes.addAttribute("", name, name, "CDATA", value);
            }
        });
        position.setLineNumber(element.line());
        validator.startElement(namespace, element.name(), element.name(), attributes);
        validator.characters(element.text().toCharArray(), 0, element.text().length());
        for (XmlElement child : element.children()) {
            if (!child.foreign()) {
                replay(child);
            }
        }
        position.setLineNumber(element.line());
        validator.endElement(namespace, element.name(), element.name());
    }

    @Override
    public void error(SAXParseException violation) {
        String message = String.valueOf(violation.getMessage());
        if (!ECHO.matcher(message).lookingAt()) {
            report(
                    violation.getLineNumber(),
                    message.replaceFirst("^cvc-[\\w.-]+: ", "").replace("\"" + namespace + "\":", ""));
        }
    }

    private void report(int line, String text) {
        findings.add(Finding.warning(line, "against the " + version + " schema: " + text));
    }
}
