package dev.wabi.deployer.settings;

import dev.wabi.api.security.AddressRules;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A key of an app's settings.
 *
 * @param name ends in a dot if it is a prefix, after which any name may follow
 */
record SettingKey(String name, Syntax syntax, Set<Trait> traits) {
    /** Every key. One that is not listed here is reported as unknown. */
    static final List<SettingKey> ALL = List.of(
            key("realm", Syntax.NAME, Trait.RESTRICTS),
            key("plugins.required", Syntax.ANY, Trait.RESTRICTS),
            key("plugins.accept", Syntax.FLAG, Trait.RESTRICTS),
            key(AddressRules.ALLOW, Syntax.ANY, Trait.RESTRICTS),
            key(AddressRules.DENY, Syntax.ANY, Trait.RESTRICTS),
            key(AddressRules.ALLOW_PATTERN, Syntax.PATTERN, Trait.RESTRICTS),
            key(AddressRules.DENY_PATTERN, Syntax.PATTERN, Trait.RESTRICTS),
            key(AddressRules.DENY_STATUS, Syntax.ANY, Trait.RESTRICTS),
            key("allowLinking", Syntax.FLAG, Trait.RESTRICTS),
            key("crossContext", Syntax.FLAG, Trait.RESTRICTS),
            key("cookieSecure", Syntax.FLAG, Trait.RESTRICTS),
            key("cookieHttpOnly", Syntax.FLAG, Trait.RESTRICTS),
            key("cookieSameSite", Syntax.ANY, Trait.RESTRICTS),
            key("trackingModes", Syntax.ANY, Trait.RESTRICTS),
            key("cookieName", Syntax.ANY),
            key("cookiePath", Syntax.ANY),
            key("cookieDomain", Syntax.ANY),
            key("cookieMaxAge", Syntax.ANY),
            key("encodedSlash", Syntax.ANY),
            key("queryEncoding", Syntax.ANY),
            key("casualMultipart", Syntax.FLAG),
            key("serveUnguarded", Syntax.FLAG),
            key("stopFirst", Syntax.FLAG),
            key("probePath", Syntax.ANY),
            key("probationSeconds", Syntax.ANY),
            key("probationFailures", Syntax.ANY),
            key("jsp.reload", Syntax.FLAG),
            key("jsp.option.", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("workers", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("maxAsync", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("maxFormBytes", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("maxParameters", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("maxParts", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("param.", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("env.", Syntax.ANY, Trait.OPERATOR_ONLY),
            key("resource.", Syntax.ANY, Trait.OPERATOR_ONLY));

    enum Trait {
        /** An app would be more open without it, so a slip in its name or its value keeps the app from starting. */
        RESTRICTS,
        /** The app cannot set it by a context parameter. */
        OPERATOR_ONLY
    }

    /** The values that a key takes. */
    enum Syntax {
        /** The bundle that reads the key judges the value. */
        ANY("(?s).*", "any text"),
        FLAG("(?i)true|false", "true or false"),
        /** A properties file drops a single backslash, and what is left of {@code \d+} matches no address. */
        PATTERN(
                "(?s)(?!.*(?<!\\\\)d[+*{]).*",
                "a pattern whose \\d has its backslash; in a properties file, write two"),
        NAME("(?!.*\\s#)[^\"'#].*", "a name without quotes or a comment");

        private final String regex;
        private final String expected;

        Syntax(String regex, String expected) {
            this.regex = regex;
            this.expected = expected;
        }
    }

    private static SettingKey key(String name, Syntax syntax, Trait... traits) {
        return new SettingKey(name, syntax, Set.of(traits));
    }

    /** The key that is typed so, in any letter case. */
    static Optional<SettingKey> of(String typed) {
        return ALL.stream()
                .filter(key -> key.isPrefix()
                        ? typed.length() > key.name.length()
                                && typed.regionMatches(true, 0, key.name, 0, key.name.length())
                        : typed.equalsIgnoreCase(key.name))
                .findFirst();
    }

    boolean isPrefix() {
        return name.endsWith(".");
    }

    boolean restricts() {
        return traits.contains(Trait.RESTRICTS);
    }

    /** As bundles ask for it. The name after a prefix keeps its case. */
    String spelling(String typed) {
        return name + typed.substring(name.length());
    }

    Optional<String> faultOf(String value) {
        return value.matches(syntax.regex)
                ? Optional.empty()
                : Optional.of("is \"" + value + "\", not " + syntax.expected);
    }
}
