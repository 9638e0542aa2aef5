package dev.wabi.deployer.descriptor;

import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * What a descriptor other than web.xml declares, as far as is needed to say what is lost without it.
 *
 * @param name that of a fragment, or empty
 * @param elements the names of those that have an effect
 * @param fault why the file cannot be read, or empty
 */
public record DescriptorOutline(
        String name, boolean metadataComplete, List<String> elements, List<String> mappedFilters, String fault) {
    private static final Set<String> WITHOUT_EFFECT =
            Set.of("name", "ordering", "distributable", "description", "display-name", "icon");

    public static DescriptorOutline of(byte[] xml) {
        XmlElement root;
        try {
            root = XmlFiles.parse(xml, DescriptorReader.DEFAULT_MAX_BYTES, warning -> {});
        } catch (DescriptorException e) {
            return new DescriptorOutline(
                    "",
                    false,
                    List.of(),
                    List.of(),
                    "line " + e.finding().line() + ": " + e.finding().text());
        }
        return new DescriptorOutline(
                Objects.requireNonNullElse(root.text("name"), ""),
                DescriptorReader.isMetadataComplete(root),
                root.children().stream()
                        .map(XmlElement::name)
                        .filter(element -> !WITHOUT_EFFECT.contains(element))
                        .distinct()
                        .toList(),
                root.all("filter-mapping").stream()
                        .flatMap(mapping -> mapping.texts("filter-name").stream())
                        .distinct()
                        .toList(),
                "");
    }
}
