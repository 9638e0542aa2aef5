package dev.wabi.dispatcher.syntax;

import dev.wabi.api.http.Origin;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;

/** The URLs that an app gives to sendRedirect and encodeURL. They are often not valid URIs, so java.net.URI is no help. */
public final class Urls {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");

    private Urls() {}

    /** Resolves a location as a browser at {@code origin} and {@code rawPath} would. */
    public static String absolute(String location, Origin origin, String rawPath) {
        if (SCHEME.matcher(location).lookingAt()) {
            return location;
        }
        if (location.startsWith("//")) {
            return origin.scheme() + ":" + location;
        }
        int end = endOfPath(location);
        String path = location.substring(0, end);
        if (path.isEmpty()) {
            path = rawPath;
        } else if (!path.startsWith("/")) {
            path = rawPath.substring(0, rawPath.lastIndexOf('/') + 1) + path;
        }
        return origin.url() + withoutDotSegments(path) + location.substring(end);
    }

    /** Whether a URL leads into the app, and so may carry its session id. */
    public static boolean leadsInto(String absoluteUrl, Origin origin, String contextPath) {
        // Browsers read a backslash as a slash, which makes /\host another server.
        String url = absoluteUrl.substring(0, endOfPath(absoluteUrl));
        if (url.indexOf('\\') >= 0) {
            return false;
        }
        for (String server : List.of(origin.url(), origin.scheme() + "://" + origin.host() + ":" + origin.port())) {
            int end = server.length() + contextPath.length();
            if (url.regionMatches(true, 0, server, 0, server.length())
                    && url.startsWith(contextPath, server.length())
                    && (url.length() == end || url.charAt(end) == '/')) {
                return true;
            }
        }
        return false;
    }

    /** Adds the session id to the path of a URL that has a path and no id yet (SRV.7.1.3). */
    public static String withSessionId(String url, String opening, String sessionId) {
        int end = endOfPath(url);
        String path = url.substring(0, end);
        if (path.isEmpty() || path.contains(opening)) {
            return url;
        }
        // After a bare host or a dot segment, the parameter would change where the URL leads.
        boolean needsSlash = path.matches("([^/]*:)?//[^/]*|(.*/)?\\.\\.?");
        return path + (needsSlash ? "/" : "") + opening + sessionId + url.substring(end);
    }

    private static int endOfPath(String url) {
        int end = 0;
        while (end < url.length() && url.charAt(end) != '?' && url.charAt(end) != '#') {
            end++;
        }
        return end;
    }

    /** RFC 3986, 5.2.4. Unlike a request's path, a URL keeps its empty segments. */
    private static String withoutDotSegments(String path) {
        if (!path.contains("/.")) {
            return path;
        }
        Deque<String> kept = new ArrayDeque<>();
        boolean dots = false;
        for (String segment : path.substring(1).split("/", -1)) {
            dots = segment.equals(".") || segment.equals("..");
            if (!dots) {
                kept.add(segment);
            } else if (segment.equals("..")) {
                kept.pollLast();
            }
        }
        return "/" + String.join("/", kept) + (dots && !kept.isEmpty() ? "/" : "");
    }
}
