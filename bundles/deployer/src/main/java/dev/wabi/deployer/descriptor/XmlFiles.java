package dev.wabi.deployer.descriptor;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Reads an XML file other than web.xml, with the same leniency about its bytes and the same safety. */
public final class XmlFiles {
    private XmlFiles() {}

    public static XmlElement parse(byte[] xml, int maxBytes, Consumer<Finding> warnings) throws DescriptorException {
        if (xml.length > maxBytes) {
            throw new DescriptorException(0, "the file is larger than the limit of " + maxBytes + " bytes");
        }
        Findings findings = new Findings();
        XmlDocument document = XmlParser.parse(
                XmlText.decode(xml, findings),
                "",
                maxBytes,
                DescriptorReader.DEFAULT_MAX_DEPTH,
                UnaryOperator.identity());
        findings.inOrder().forEach(warnings);
        return document.root();
    }
}
