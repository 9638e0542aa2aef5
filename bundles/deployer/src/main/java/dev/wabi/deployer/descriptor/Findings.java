package dev.wabi.deployer.descriptor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects findings, so that one reading shows them all. */
final class Findings {
    private final List<Finding> all = new ArrayList<>();

    void warn(int line, String text) {
        all.add(Finding.warning(line, text));
    }

    void refuse(int line, String text) {
        all.add(Finding.error(line, text));
    }

    /** The text of a child without which the element means nothing; null after a refusal. */
    @Nullable
    String required(XmlElement parent, String child) {
        return text(parent, child, true);
    }

    /** The text of a child without which the element is left out; null after a warning. */
    @Nullable
    String expected(XmlElement parent, String child) {
        return text(parent, child, false);
    }

    private @Nullable String text(XmlElement parent, String child, boolean required) {
        String text = parent.text(child);
        if (text == null) {
            String fault = "<%s> has no <%s>".formatted(parent.name(), child);
            all.add(new Finding(required, parent.line(), required ? fault : fault + " and is ignored"));
        }
        return text;
    }

    /** A child that may occur once. */
    @Nullable
    XmlElement single(XmlElement parent, String child) {
        List<XmlElement> found = parent.all(child);
        if (found.size() > 1) {
            refuse(
                    found.get(1).line(),
                    "a second <%s>; the first is on line %s"
                            .formatted(child, found.get(0).line()));
        }
        return found.isEmpty() ? null : found.get(0);
    }

    @Nullable
    Integer number(XmlElement element) {
        try {
            return Integer.valueOf(element.text());
        } catch (NumberFormatException e) {
            refuse(element.line(), "<%s> must be a whole number, not '%s'".formatted(element.name(), element.text()));
            return null;
        }
    }

    List<Finding> byLine() {
        return all.stream().sorted(Comparator.comparingInt(Finding::line)).toList();
    }
}
