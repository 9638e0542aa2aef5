package dev.wabi.connector.http2;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.HeaderRules;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns a HEADERS frame into the head that an HTTP/1.1 client would have sent (RFC 9113 8.2 and 8.3). */
final class Http2HeadParser {
    /** RFC 9113 6.5.2 counts this much for each field beyond its name and value. */
    private static final int FIELD_OVERHEAD = 32;

    private Http2HeadParser() {}

    static long maxHeadBytes(Limits limits) {
        return (long) limits.requestLineBytes() + limits.headerBytes() + (long) limits.headers() * FIELD_OVERHEAD;
    }

    /** Returns the answer to a head that is past a limit of size, or null. It copies nothing, so it comes first. */
    static @Nullable Refusal checkSize(Http2Headers frame, Limits limits) {
        if (hasLongPath(frame, limits)) {
            return Refusal.lineTooLong(limits);
        }
        long bytes = 0;
        for (Map.Entry<CharSequence, CharSequence> field : frame) {
            bytes += field.getKey().length() + field.getValue().length() + FIELD_OVERHEAD;
        }
        return bytes > maxHeadBytes(limits) ? Refusal.headersTooLarge(limits) : null;
    }

    /** RFC 9113 8.3.1. A client may send {@code :protocol} only to a server that has asked for it (RFC 8441 3). */
    static boolean hasValidPseudoHeaders(Http2Headers frame) {
        CharSequence method = frame.method();
        if (method == null
                || !isToken(method)
                || frame.status() != null
                || frame.contains(Http2Headers.PseudoHeaderName.PROTOCOL.value())) {
            return false;
        }
        return "CONNECT".contentEquals(method) || (isToken(frame.scheme()) && isPath(frame.path()));
    }

    /** @return null if a field is malformed */
    static @Nullable HttpHeaders plainHeaders(Http2Headers frame) {
        try {
            return convert(frame);
        } catch (IllegalArgumentException invalidNameOrValue) {
            return null;
        }
    }

    /** @throws Refusal if the request breaks a rule of RFC 9110 or a limit */
    static RequestHead checked(Http2Headers frame, HttpHeaders headers, Peer peer, Limits limits) {
        if (headers.size() > limits.headers()) {
            throw Refusal.tooManyHeaders(limits);
        }
        return RequestHead.checked(frame.method().toString(), pathOf(frame), RequestHead.HTTP_2, headers, peer, limits);
    }

    static RequestHead refused(Http2Headers frame, HttpHeaders headers, Peer peer, Limits limits) {
        String path = hasLongPath(frame, limits) ? "-" : pathOf(frame);
        return RequestHead.refused(frame.method().toString(), path, RequestHead.HTTP_2, headers, peer);
    }

    private static boolean hasLongPath(Http2Headers frame, Limits limits) {
        return frame.path() != null && frame.path().length() > limits.requestLineBytes();
    }

    private static boolean isToken(@Nullable CharSequence text) {
        return text != null && !text.isEmpty() && HeaderRules.isToken(text.toString());
    }

    /** RFC 9113 8.2.1. */
    private static void requireTrimmed(CharSequence value) {
        if (!value.isEmpty() && (isBlank(value.charAt(0)) || isBlank(value.charAt(value.length() - 1)))) {
            throw new IllegalArgumentException("A value begins or ends with white space");
        }
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }

    private static String pathOf(Http2Headers frame) {
        return frame.path() == null ? "-" : frame.path().toString();
    }

    private static boolean isPath(@Nullable CharSequence path) {
        return path != null && !path.isEmpty() && (path.charAt(0) == '/' || path.charAt(0) == '*');
    }

    private static HttpHeaders convert(Http2Headers frame) {
        HttpHeaders headers = new DefaultHttpHeaders();
        CharSequence authority = frame.authority();
        if (authority != null) {
            headers.add(HttpHeaderNames.HOST, authority.toString());
        }
        StringJoiner cookies = new StringJoiner("; ");
        for (Map.Entry<CharSequence, CharSequence> field : frame) {
            CharSequence name = field.getKey();
            requireTrimmed(field.getValue());
            // A Host that differs from the authority is kept, and so refused as a second one.
            boolean repeatsAuthority = HttpHeaderNames.HOST.contentEquals(name)
                    && AsciiString.contentEqualsIgnoreCase(authority, field.getValue());
            if (HttpHeaderNames.COOKIE.contentEquals(name)) {
                cookies.add(field.getValue());
            } else if (!repeatsAuthority && !Http2Headers.PseudoHeaderName.isPseudoHeader(name)) {
                headers.add(name, field.getValue().toString());
            }
        }
        return cookies.length() == 0 ? headers : headers.add(HttpHeaderNames.COOKIE, cookies.toString());
    }
}
