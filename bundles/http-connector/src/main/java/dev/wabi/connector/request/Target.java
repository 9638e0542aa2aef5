package dev.wabi.connector.request;

import org.jspecify.annotations.Nullable;

/**
 * A request target (RFC 9112 3.2), split but not decoded.
 *
 * @param authority null unless the target is a whole URL
 */
public record Target(
        @Nullable String authority, String path, @Nullable String query) {

    /** @throws Refusal if the text is no target for this method */
    public static Target parse(String method, String text) {
        if (method.equals("CONNECT")) {
            throw new Refusal(501, "This server is not a proxy");
        }
        int mark = -1;
        for (int i = text.length() - 1; i >= 0; i--) {
            char c = text.charAt(i);
            if (c <= ' ' || c >= 0x7f || c == '#') {
                throw Refusal.badRequest("The target holds a character that must be escaped");
            }
            mark = c == '?' ? i : mark;
        }
        String path = mark < 0 ? text : text.substring(0, mark);
        String query = mark < 0 ? null : text.substring(mark + 1);
        if (path.startsWith("/") || (text.equals("*") && method.equals("OPTIONS"))) {
            return new Target(null, path, query);
        }
        return absolute(path, query);
    }

    private static Target absolute(String url, @Nullable String query) {
        if (!url.regionMatches(true, 0, "http://", 0, 7) && !url.regionMatches(true, 0, "https://", 0, 8)) {
            throw Refusal.badRequest("The target is neither a path nor an HTTP URL");
        }
        int start = url.indexOf("//") + 2;
        int slash = url.indexOf('/', start);
        return slash < 0
                ? new Target(url.substring(start), "/", query)
                : new Target(url.substring(start, slash), url.substring(slash), query);
    }

    public String pathAndQuery() {
        return query == null ? path : path + '?' + query;
    }
}
