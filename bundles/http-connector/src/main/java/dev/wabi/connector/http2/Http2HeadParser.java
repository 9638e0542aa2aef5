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
    private Http2HeadParser() {}

    /** @return null if the frame is malformed */
    static @Nullable HttpHeaders plainHeaders(Http2Headers frame) {
        CharSequence method = frame.method();
        if (method == null || method.isEmpty() || !HeaderRules.isToken(method.toString()) || frame.status() != null) {
            return null;
        }
        if (!"CONNECT".contentEquals(method) && (frame.scheme() == null || !isPath(frame.path()))) {
            return null;
        }
        try {
            return convert(frame);
        } catch (IllegalArgumentException invalidNameOrValue) {
            return null;
        }
    }

    /** @throws Refusal if the request breaks a rule of RFC 9110 or a limit */
    static RequestHead checked(Http2Headers frame, HttpHeaders headers, Peer peer, Limits limits) {
        String path = pathOf(frame);
        if (path.length() > limits.requestLineBytes()) {
            throw Refusal.lineTooLong(limits);
        }
        if (headers.size() > limits.headers()) {
            throw Refusal.tooManyHeaders(limits);
        }
        return RequestHead.checked(frame.method().toString(), path, RequestHead.HTTP_2, headers, peer, limits);
    }

    static RequestHead refused(Http2Headers frame, HttpHeaders headers, Peer peer) {
        return RequestHead.refused(frame.method().toString(), pathOf(frame), RequestHead.HTTP_2, headers, peer);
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
