package dev.wabi.dispatcher.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A path, decoded and normalised once. Mapping, filters, constraints and static files all read this value, so no
 * spelling can mean one thing to one of them and something else to another.
 *
 * @param decoded starts with a slash, and has no path parameters and no empty, {@code .} or {@code ..} segments
 * @param sessionId the value of a {@code ;jsessionid=} parameter
 */
public record RequestPath(String decoded, @Nullable String sessionId) {
    public static final String SESSION_PARAMETER = ";jsessionid=";

    /** @throws IllegalArgumentException with a message for the client, if the path is malformed or ambiguous */
    public static RequestPath parse(String raw) {
        if (!raw.startsWith("/")) {
            throw new IllegalArgumentException("The path does not start with a slash");
        }
        if (isPlain(raw)) {
            return new RequestPath(raw, null);
        }
        StringJoiner segments = new StringJoiner("/");
        for (String segment : raw.split("/", -1)) {
            segments.add(decodeSegment(segment));
        }
        String decoded = normalize(segments.toString());
        if (decoded == null) {
            throw new IllegalArgumentException("The path climbs above the root");
        }
        return new RequestPath(decoded, sessionIdIn(raw));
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
            if (parse(start).decoded().equals(contextPath)) {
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
        if (name.indexOf('/') >= 0 || name.indexOf('\\') >= 0) {
            throw new IllegalArgumentException("The path contains a backslash or an escaped slash");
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

    private static @Nullable String sessionIdIn(String raw) {
        int parameter = raw.lastIndexOf(SESSION_PARAMETER);
        if (parameter < 0) {
            return null;
        }
        int start = parameter + SESSION_PARAMETER.length();
        int end = start;
        while (end < raw.length() && raw.charAt(end) != ';' && raw.charAt(end) != '/') {
            end++;
        }
        return end > start ? raw.substring(start, end) : null;
    }
}
