package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;

/**
 * The {@code <jsp-config>}, with the top-level {@code <taglib>} elements of older descriptors.
 *
 * @param taglibs from URI to location
 * @param urlPatterns those of all property groups, each of which marks its files as JSP
 */
public record JspConfig(Map<String, String> taglibs, List<String> urlPatterns) {
    public static final JspConfig NONE = new JspConfig(Map.of(), List.of());

    public JspConfig {
        taglibs = Copies.ordered(taglibs);
        urlPatterns = List.copyOf(urlPatterns);
    }
}
