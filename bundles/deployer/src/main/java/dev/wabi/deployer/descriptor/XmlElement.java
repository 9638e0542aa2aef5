package dev.wabi.deployer.descriptor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An element with the line on which its start tag ends.
 *
 * @param name without its prefix, unless it is foreign
 * @param foreign whether it belongs to a namespace that is not the descriptor's
 * @param text its own character data, trimmed
 */
public record XmlElement(
        String name,
        boolean foreign,
        Map<String, String> attributes,
        String text,
        List<XmlElement> children,
        int line) {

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

    /** The line of a child, or this element's if there is none. */
    public int lineOf(String child) {
        XmlElement found = last(child);
        return found == null ? line : found.line;
    }
}
