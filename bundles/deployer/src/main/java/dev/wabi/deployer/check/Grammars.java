package dev.wabi.deployer.check;

import static java.util.Objects.requireNonNull;

import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.XmlDocument;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** The official DTDs and schemas, from copies in this bundle. A deploy does not validate, so a violation is a warning. */
final class Grammars {
    private Grammars() {}

    static List<Finding> validate(XmlDocument document, String version) throws IOException {
        try {
            return switch (version) {
                case "2.2", "2.3" -> DtdValidation.run(document, version);
                case "2.4" -> SchemaValidation.run(document, version, "http://java.sun.com/xml/ns/j2ee");
                case "2.5", "3.0" -> SchemaValidation.run(document, version, "http://java.sun.com/xml/ns/javaee");
                case "3.1", "4.0" -> SchemaValidation.run(document, version, "http://xmlns.jcp.org/xml/ns/javaee");
                default -> List.of(Finding.warning(0, "version " + version + " is not checked against its schema"));
            };
        } catch (SAXException e) {
            int line = e instanceof SAXParseException parse ? parse.getLineNumber() : 0;
            return List.of(Finding.warning(line, String.valueOf(e.getMessage())));
        }
    }

    static String fileOf(String version, String extension) {
        return "web-app_" + version.replace('.', '_') + extension;
    }

    /** Finds a grammar by the last segment of its address. */
    static InputStream open(String address) {
        String name = address.substring(address.lastIndexOf('/') + 1);
        return requireNonNull(Grammars.class.getResourceAsStream("grammars/" + name), name);
    }
}
