package dev.wabi.deployer.descriptor;

import java.util.List;

/**
 * One web.xml or web-fragment.xml as it is written.
 *
 * @param known its root, with only the elements that have an effect on the level
 * @param findings about its encoding, its version and its unknown elements
 */
public record DescriptorFile(XmlDocument document, XmlElement known, String version, List<Finding> findings) {
    public XmlElement root() {
        return document.root();
    }

    public boolean isMetadataComplete() {
        return DescriptorReader.isMetadataComplete(root());
    }
}
