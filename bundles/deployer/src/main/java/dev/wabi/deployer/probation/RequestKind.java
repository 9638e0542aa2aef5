package dev.wabi.deployer.probation;

import dev.wabi.api.http.Exchange;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Says which requests are alike, so that a visitor cannot make one fail that counts as known to work. Two are of one
 * kind if they agree in method, path and query, in the names of their headers, and in the values of those headers that
 * choose the answer. The session's id is left out.
 */
final class RequestKind {
    /** Of a request with a body, which is not compared. */
    static final long NONE = 0;

    /** Clients and proxies add and drop these as they please. */
    private static final Pattern INCIDENTAL = Pattern.compile("connection|keep-alive|te|upgrade.*|http2-settings"
            + "|accept-encoding|content-length|cache-control|pragma|priority|cookie");

    private static final Pattern VALUE_COUNTS = Pattern.compile("accept.*|authorization|content-type|range|if-.*");
    private static final Pattern SESSION_IN_PATH = Pattern.compile("(?i);jsessionid=[^/;]*");
    private static final long SEED = ThreadLocalRandom.current().nextLong();

    private RequestKind() {}

    static long of(Exchange request, String sessionCookie) {
        if (request.contentLength() > 0 || request.header("Transfer-Encoding") != null || mayStreamABody(request)) {
            return NONE;
        }
        long kind = hash(request.method() + " " + pathOf(request) + "?" + request.query());
        // A sum, since the order of headers means nothing.
        for (String header : request.headerNames()) {
            String name = header.toLowerCase(Locale.ROOT);
            if (!INCIDENTAL.matcher(name).matches()) {
                kind += hash(VALUE_COUNTS.matcher(name).matches() ? name + request.headers(header) : name);
            }
        }
        for (String cookies : request.headers("Cookie")) {
            for (String cookie : cookies.split(";", -1)) {
                String name =
                        cookie.substring(0, Math.max(0, cookie.indexOf('='))).strip();
                kind += name.equals(sessionCookie) || name.startsWith("JSESSIONID") ? 0 : hash(cookie.strip());
            }
        }
        return kind;
    }

    /** Whether sending it again does nothing in a user's name. */
    static boolean isAnonymousGet(Exchange request) {
        return request.method().equals("GET")
                && request.header("Cookie") == null
                && request.header("Authorization") == null
                && request.rawPath().indexOf(';') < 0;
    }

    /** Without the session's id, and fit for a log. */
    static String pathOf(Exchange request) {
        return SESSION_IN_PATH.matcher(request.rawPath()).replaceAll("");
    }

    /** HTTP/2 needs no header to announce one. */
    private static boolean mayStreamABody(Exchange request) {
        return request.contentLength() < 0
                && request.protocol().equals("HTTP/2.0")
                && !request.method().equals("GET")
                && !request.method().equals("HEAD");
    }

    /** Seeded, so that nobody can work out two requests with one hash. */
    private static long hash(String text) {
        long hash = SEED;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash;
    }
}
