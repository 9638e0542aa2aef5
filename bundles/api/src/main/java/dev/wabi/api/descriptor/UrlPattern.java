package dev.wabi.api.descriptor;

/**
 * A URL pattern (SRV.11.2), read in one way for servlets, filters and constraints.
 *
 * @param text as written
 * @param stem the exact path, the prefix without {@code /*}, or the extension with its dot
 */
public record UrlPattern(String text, Kind kind, String stem) {
    /** In the order of their precedence (SRV.11.1). */
    public enum Kind {
        EXACT,
        PREFIX,
        EXTENSION,
        DEFAULT
    }

    public static UrlPattern parse(String text) {
        if (text.equals("/")) {
            return new UrlPattern(text, Kind.DEFAULT, text);
        }
        if (text.startsWith("/") && text.endsWith("/*")) {
            return new UrlPattern(text, Kind.PREFIX, text.substring(0, text.length() - 2));
        }
        if (text.startsWith("*.")) {
            return new UrlPattern(text, Kind.EXTENSION, text.substring(1));
        }
        return new UrlPattern(text, Kind.EXACT, text.isEmpty() ? "/" : text);
    }

    /** Whether a decoded, normalised path inside the app matches. The default pattern matches every path. */
    public boolean matches(String path) {
        return switch (kind) {
            case EXACT -> path.equals(stem);
            case PREFIX ->
                path.startsWith(stem) && (path.length() == stem.length() || path.charAt(stem.length()) == '/');
            case EXTENSION ->
                path.endsWith(stem) && path.lastIndexOf('.') == path.length() - stem.length() && stem.indexOf('/') < 0;
            case DEFAULT -> true;
        };
    }
}
