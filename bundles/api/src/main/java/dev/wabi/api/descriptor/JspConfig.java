package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;

/**
 * The {@code <jsp-config>}, with the top-level {@code <taglib>} elements of older descriptors.
 *
 * @param taglibs from URI to location
 * @param urlPatterns those of all property groups, each of which marks its files as JSP
 */
public record JspConfig(Map<String, String> taglibs, List<String> urlPatterns, List<PropertyGroup> groups) {
    public static final JspConfig NONE = new JspConfig(Map.of(), List.of());

    public JspConfig {
        taglibs = Copies.ordered(taglibs);
        urlPatterns = List.copyOf(urlPatterns);
        groups = List.copyOf(groups);
    }

    public JspConfig(Map<String, String> taglibs, List<String> urlPatterns) {
        this(taglibs, urlPatterns, List.of());
    }

    /**
     * A {@code <jsp-property-group>}.
     *
     * @param properties by the name of their element, such as {@code el-ignored}
     */
    public record PropertyGroup(
            List<String> urlPatterns, Map<String, String> properties, List<String> preludes, List<String> codas) {
        public PropertyGroup {
            urlPatterns = List.copyOf(urlPatterns);
            properties = Copies.ordered(properties);
            preludes = List.copyOf(preludes);
            codas = List.copyOf(codas);
        }
    }
}
