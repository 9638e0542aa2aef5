package dev.wabi.deployer.descriptor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects findings, so that one reading shows them all. */
final class Findings {
    private final List<Finding> all = new ArrayList<>();

    void add(Finding finding) {
        all.add(finding);
    }

    void warn(int line, String text) {
        all.add(Finding.warning(line, text));
    }

    void warn(XmlElement element, String text) {
        all.add(new Finding(false, element.location(), text));
    }

    void refuse(XmlElement element, String text) {
        all.add(new Finding(true, element.location(), text));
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
            all.add(new Finding(required, parent.location(), required ? fault : fault + " and is ignored"));
        }
        return text;
    }

    /** A child that may occur once. */
    @Nullable
    XmlElement single(XmlElement parent, String child) {
        List<XmlElement> found = parent.all(child);
        if (found.size() > 1) {
            refuse(
                    found.get(1),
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
            refuse(element, "<%s> must be a whole number, not '%s'".formatted(element.name(), element.text()));
            return null;
        }
    }

    @Nullable
    Long size(XmlElement element) {
        try {
            return Long.valueOf(element.text());
        } catch (NumberFormatException e) {
            refuse(element, "<%s> must be a whole number, not '%s'".formatted(element.name(), element.text()));
            return null;
        }
    }

    /** A child that is true or false. As on Tomcat, any other text is false. */
    boolean flag(XmlElement parent, String child, boolean otherwise) {
        String text = parent.text(child);
        if (text != null && !text.matches("(?i)true|false")) {
            warn(parent.at(child), "<%s> must be true or false, and '%s' is read as false".formatted(child, text));
        }
        return text == null ? otherwise : Boolean.parseBoolean(text);
    }

    /** Those of web.xml first, then file by file. */
    List<Finding> inOrder() {
        return all.stream()
                .sorted(Comparator.comparing(
                                (Finding finding) -> !finding.location().file().equals(Location.WEB_XML))
                        .thenComparing(finding -> finding.location().file())
                        .thenComparingInt(Finding::line))
                .toList();
    }
}
