package dev.wabi.deployer.descriptor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An element of a descriptor, or one that an annotation stands for.
 *
 * @param name without its prefix, unless it is foreign
 * @param foreign whether it belongs to a namespace that is not the descriptor's
 * @param text its own character data, trimmed
 * @param location has the line on which its start tag ends
 */
public record XmlElement(
        String name,
        boolean foreign,
        Map<String, String> attributes,
        String text,
        List<XmlElement> children,
        Location location) {

    public static XmlElement of(String name, List<XmlElement> children, Location location) {
        return new XmlElement(name, false, Map.of(), "", List.copyOf(children), location);
    }

    public static XmlElement of(String name, String text, Location location) {
        return new XmlElement(name, false, Map.of(), text, List.of(), location);
    }

    public XmlElement withChildren(List<XmlElement> others) {
        return new XmlElement(name, foreign, attributes, text, List.copyOf(others), location);
    }

    public int line() {
        return location.line();
    }

    int lineInWebXml() {
        return location.lineInWebXml();
    }

    String origin() {
        return location.origin();
    }

    public List<XmlElement> all(String child) {
        return children.stream()
                .filter(element -> !element.foreign && element.name.equals(child))
                .toList();
    }

    /** Where a child is repeated against the schema, the last counts, as on Tomcat. */
    public @Nullable XmlElement last(String child) {
        List<XmlElement> found = all(child);
        return found.isEmpty() ? null : found.get(found.size() - 1);
    }

    /** Null if the child is missing or empty. */
    public @Nullable String text(String child) {
        XmlElement found = last(child);
        return found == null || found.text.isEmpty() ? null : found.text;
    }

    public List<String> texts(String child) {
        return all(child).stream()
                .map(XmlElement::text)
                .filter(value -> !value.isEmpty())
                .toList();
    }

    /** A child, or this element if there is none. */
    XmlElement at(String child) {
        XmlElement found = last(child);
        return found == null ? this : found;
    }
}
