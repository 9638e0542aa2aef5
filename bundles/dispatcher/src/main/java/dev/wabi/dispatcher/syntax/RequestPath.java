package dev.wabi.dispatcher.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A path, decoded and normalised once. Mapping, filters, constraints and static files all read this value, so no
 * spelling can mean one thing to one of them and something else to another.
 *
 * @param decoded starts with a slash, and has no path parameters and no empty, {@code .} or {@code ..} segments
 * @param escaped the same, but with {@code %2F} and {@code %25} as they were sent
 */
public record RequestPath(String decoded, String escaped) {
    /** @throws IllegalArgumentException with a message for the client, if the path is malformed or ambiguous */
    public static RequestPath parse(String raw) {
        RequestPath path = parseWithEncodedSlashes(raw);
        path.requireNoEncodedSlash();
        return path;
    }

    /** For when it is not known yet whether the app takes them. {@link #as} decides. */
    public static RequestPath parseWithEncodedSlashes(String raw) {
        if (!raw.startsWith("/")) {
            throw new IllegalArgumentException("The path does not start with a slash");
        }
        if (isPlain(raw)) {
            return new RequestPath(raw, raw);
        }
        // A dispatcher resolves dot segments before it drops parameters, so given this URI it would find another path.
        int nameless = raw.indexOf("/;");
        if (nameless >= 0 && (raw + "/").indexOf("/../", nameless) >= 0) {
            throw new IllegalArgumentException("The path contains a dot segment after a segment without a name");
        }
        StringJoiner decoded = new StringJoiner("/");
        StringJoiner escaped = new StringJoiner("/");
        for (String segment : raw.split("/", -1)) {
            String name = decodeSegment(segment);
            decoded.add(name);
            boolean differs = name.indexOf('/') >= 0 || name.indexOf('%') >= 0;
            escaped.add(differs ? decodeSegment(segment.replaceAll("%(25|2[Ff])", "%25$1")) : name);
        }
        // How far a dot segment climbs would depend on who reads the path.
        if (hasEncodedSlash(escaped.toString())
                && Stream.of(decoded.toString().split("/")).anyMatch(RequestPath::isDots)) {
            throw new IllegalArgumentException("The path contains both an escaped slash and a dot segment");
        }
        return new RequestPath(belowRoot(decoded.toString()), belowRoot(escaped.toString()));
    }

    /**
     * The path that an app is mapped by, and sees.
     *
     * @throws IllegalArgumentException if it has an escaped slash, and those are rejected
     */
    public String as(EncodedSlash handling) {
        if (handling == EncodedSlash.reject) {
            requireNoEncodedSlash();
        }
        return handling == EncodedSlash.passthrough ? escaped : decoded;
    }

    /**
     * What follows a prefix of whole segments of the decoded path.
     *
     * @throws IllegalArgumentException if an escaped slash spells or ends the prefix
     */
    public RequestPath after(String prefix) {
        String rest = decoded.substring(prefix.length());
        if (escaped.equals(decoded)) {
            return new RequestPath(rest, rest);
        }
        String spelt = prefix.replace("%", "%25");
        if (!(escaped + "/").startsWith(spelt + "/")) {
            throw new IllegalArgumentException("An escaped slash cannot choose an app");
        }
        return new RequestPath(rest, escaped.substring(spelt.length()));
    }

    public boolean hasEncodedSlash() {
        return hasEncodedSlash(escaped);
    }

    private static boolean hasEncodedSlash(String escaped) {
        return escaped.indexOf('%') >= 0 && (escaped.contains("%2F") || escaped.contains("%2f"));
    }

    private void requireNoEncodedSlash() {
        if (hasEncodedSlash()) {
            throw new IllegalArgumentException("The path contains an escaped slash");
        }
    }

    private static String belowRoot(String path) {
        String normal = normalize(path);
        if (normal == null) {
            throw new IllegalArgumentException("The path climbs above the root");
        }
        return normal;
    }

    /** Resolves empty and dot segments in a path that starts with a slash; null if it climbs above the root. */
    public static @Nullable String normalize(String path) {
        if (!path.contains("/.") && !path.contains("//")) {
            return path;
        }
        Deque<String> kept = new ArrayDeque<>();
        boolean folder = true;
        for (String segment : path.split("/", -1)) {
            folder = segment.isEmpty() || isDots(segment);
            if (!folder) {
                kept.add(segment);
            } else if (segment.equals("..") && kept.pollLast() == null) {
                return null;
            }
        }
        return "/" + String.join("/", kept) + (folder && !kept.isEmpty() ? "/" : "");
    }

    /** The start of {@code raw} that spells the context path, which is what getContextPath returns (SRV.4.4). */
    public static String spellingOf(String contextPath, String raw) {
        if (contextPath.isEmpty() || (raw.startsWith(contextPath) && isPlain(raw))) {
            return contextPath;
        }
        // Two leading slashes would make a link that starts with the context path lead to another host.
        String path = raw.replaceFirst("^/+", "/");
        int end = 0;
        for (int segments = 0; end < path.length() && segments < 32; segments++) {
            int slash = path.indexOf('/', end + 1);
            end = slash < 0 ? path.length() : slash;
            String start = path.substring(0, end);
            if (parseWithEncodedSlashes(start).decoded().equals(contextPath)) {
                int parameters = start.indexOf(';', start.lastIndexOf('/'));
                return parameters < 0 ? start : start.substring(0, parameters);
            }
        }
        return PercentCoding.encodePath(contextPath);
    }

    private static boolean isPlain(String raw) {
        char before = 0;
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            if (c == '%' || c == ';' || c == '\\' || c == 0 || (before == '/' && (c == '/' || c == '.'))) {
                return false;
            }
            before = c;
        }
        return true;
    }

    private static String decodeSegment(String segment) {
        int parameters = segment.indexOf(';');
        String name = PercentCoding.decode(
                parameters < 0 ? segment : segment.substring(0, parameters), PercentCoding::strictUtf8);
        if (name.indexOf(0) >= 0 || segment.contains("%00")) {
            throw new IllegalArgumentException("The path contains NUL");
        }
        if (name.indexOf('\\') >= 0) {
            throw new IllegalArgumentException("The path contains a backslash");
        }
        // A proxy in front would not take these for dot segments, and so would guard another path than is served.
        if (isDots(name) && !name.equals(segment)) {
            throw new IllegalArgumentException("The path contains a dot segment that is escaped or has parameters");
        }
        return name;
    }

    private static boolean isDots(String segment) {
        return segment.equals(".") || segment.equals("..");
    }

    /** The value of the last path parameter that starts with {@code opening}, such as {@code ;jsessionid=}. */
    public static @Nullable String parameter(String raw, String opening) {
        int parameter = raw.lastIndexOf(opening);
        if (parameter < 0) {
            return null;
        }
        int start = parameter + opening.length();
        int end = start;
        while (end < raw.length() && raw.charAt(end) != ';' && raw.charAt(end) != '/') {
            end++;
        }
        return end > start ? raw.substring(start, end) : null;
    }
}
