package dev.wabi.deployer.descriptor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.descriptor.UrlPattern;
import java.net.URLDecoder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks URL patterns and the paths of pages by Tomcat's rules. */
final class PathRules {
    private final Findings findings;

    /** Version 2.2 did not yet demand a leading slash. */
    private final boolean slashIsOptional;

    PathRules(String version, Findings findings) {
        this.findings = findings;
        this.slashIsOptional = DescriptorVersion.isBefore(version, "2.3");
    }

    /** The valid patterns among an element's children, decoded. */
    List<String> patterns(XmlElement parent) {
        return parent.all("url-pattern").stream()
                .map(this::pattern)
                .filter(Objects::nonNull)
                .toList();
    }

    /** For a filter, Tomcat also takes a lone star, for every request. */
    List<String> filterPatterns(XmlElement mapping) {
        return mapping.all("url-pattern").stream()
                .map(element -> element.text().equals("*") ? "/*" : pattern(element))
                .filter(Objects::nonNull)
                .toList();
    }

    @Nullable
    String pattern(XmlElement element) {
        String pattern = decoded(element);
        if (pattern == null || pattern.isEmpty()) {
            return pattern;
        }
        boolean extension = pattern.startsWith("*.");
        if (!extension) {
            pattern = rooted(pattern, element, "'/' or '*.'");
        }
        if (pattern == null) {
            return null;
        }
        if (pattern.contains("\n") || pattern.contains("\r") || pattern.contains(extension ? "/" : "*.")) {
            findings.refuse(
                    element, "the <url-pattern> '" + pattern + "' is invalid: write /exact, /prefix/* or *.extension");
            return null;
        }
        UrlPattern parsed = UrlPattern.parse(pattern);
        if (parsed.stem().contains("*")) {
            findings.warn(element, "in the <url-pattern> '" + pattern + "', a * matches only itself");
        } else if (extension && parsed.stem().lastIndexOf('.') > 0) {
            findings.warn(element, "the <url-pattern> '" + pattern + "' never matches: an extension has no dot");
        }
        return pattern;
    }

    /** A child that names a page of the app; null if it is missing or refused. */
    @Nullable
    String page(XmlElement parent, String child) {
        XmlElement element = parent.last(child);
        return element == null || element.text().isEmpty() ? null : rooted(element.text(), element, "'/'");
    }

    private @Nullable String rooted(String path, XmlElement element, String starts) {
        if (path.startsWith("/")) {
            return path;
        }
        String fault = "the <%s> '%s' must start with %s".formatted(element.name(), path, starts);
        if (slashIsOptional) {
            findings.warn(element, fault + ", and is read as '/" + path + "'");
            return "/" + path;
        }
        findings.refuse(element, fault);
        return null;
    }

    private @Nullable String decoded(XmlElement element) {
        try {
            return URLDecoder.decode(element.text().replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            findings.refuse(element, "the <url-pattern> '" + element.text() + "' has a broken % escape");
            return null;
        }
    }
}
