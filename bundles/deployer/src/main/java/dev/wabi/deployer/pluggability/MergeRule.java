package dev.wabi.deployer.pluggability;

import dev.wabi.deployer.descriptor.XmlElement;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** How the elements of one kind and key from several descriptors become one (8.2.3). */
enum MergeRule {
    /** All count. */
    ADD,
    /** The main descriptor's counts. Without one, the fragments must agree. */
    AGREE,
    /** The first counts. */
    FIRST,
    /** The main descriptor's count. Without any, those of all fragments do. */
    OVERRIDE,
    /** They become one, whose children are merged by their own rules. */
    COMBINE,
    /** As {@link #AGREE}, but that the injection targets of all count. */
    REFERENCE,
    /** It belongs to its own file. */
    LOCAL;

    static MergeRule of(String element) {
        return switch (element) {
            case "security-constraint", "security-role", "welcome-file-list", "jsp-property-group" -> ADD;
            case "listener", "display-name", "deny-uncovered-http-methods" -> FIRST;
            case "servlet-mapping", "filter-mapping", "post-construct", "pre-destroy" -> OVERRIDE;
            case "servlet",
                    "filter",
                    "multipart-config",
                    "session-config",
                    "cookie-config",
                    "jsp-config",
                    "locale-encoding-mapping-list" -> COMBINE;
            case "env-entry", "resource-ref", "resource-env-ref" -> REFERENCE;
            case "ordering", "absolute-ordering", "distributable", "description", "icon" -> LOCAL;
            default -> AGREE;
        };
    }

    /** The kind of an element. A servlet's class and its page are two ways to say one thing. */
    static String kindOf(XmlElement element) {
        return element.name().equals("jsp-file") ? "servlet-class" : element.name();
    }

    /** What tells an element from others of its kind; empty if a descriptor has but one. */
    static String keyOf(XmlElement element) {
        List<String> children = switch (element.name()) {
            case "context-param", "init-param" -> List.of("param-name");
            case "servlet", "servlet-mapping" -> List.of("servlet-name");
            case "filter", "filter-mapping" -> List.of("filter-name");
            case "listener" -> List.of("listener-class");
            case "security-role-ref" -> List.of("role-name");
            case "mime-mapping" -> List.of("extension");
            case "error-page" -> List.of("exception-type", "error-code");
            case "taglib" -> List.of("taglib-uri");
            case "locale-encoding-mapping" -> List.of("locale");
            case "env-entry" -> List.of("env-entry-name");
            case "resource-ref" -> List.of("res-ref-name");
            case "resource-env-ref" -> List.of("resource-env-ref-name");
            default -> List.of();
        };
        String key = children.stream()
                .map(element::text)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        return element.name().equals("mime-mapping") ? key.toLowerCase(Locale.ROOT) : key;
    }
}
