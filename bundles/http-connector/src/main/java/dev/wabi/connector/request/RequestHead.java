package dev.wabi.connector.request;

import dev.wabi.connector.config.Limits;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.AsciiString;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The head of a request.
 *
 * @param contentLength -1 if none is declared
 */
public record RequestHead(
        String method,
        Target target,
        String protocol,
        HttpHeaders headers,
        long contentLength,
        boolean expectsContinue,
        Peer peer,
        ClientInfo client) {
    public static final String HTTP_1_0 = "HTTP/1.0";
    public static final String HTTP_1_1 = "HTTP/1.1";
    public static final String HTTP_2 = "HTTP/2.0";

    /** @throws Refusal if the request breaks a rule of RFC 9110 or a limit */
    public static RequestHead checked(
            String method, String uri, String protocol, HttpHeaders headers, Peer peer, Limits limits) {
        Target target = Target.parse(method, uri);
        boolean old = protocol.equals(HTTP_1_0);
        String host = single(headers, HttpHeaderNames.HOST);
        if (host == null && !old) {
            throw Refusal.badRequest("The Host header is missing");
        }
        if (target.authority() != null) {
            // RFC 9112 3.2.2: the target's host wins. The app must not see two.
            host = target.authority();
            headers.set("Host", host);
        }
        long length = declaredLength(headers);
        if (length > limits.bodyBytes()) {
            throw Refusal.bodyTooLarge(limits);
        }
        String expectation = old ? null : single(headers, HttpHeaderNames.EXPECT);
        if (expectation != null && !expectation.equalsIgnoreCase("100-continue")) {
            throw new Refusal(417, "The only expectation that can be met is 100-continue");
        }
        return new RequestHead(
                method, target, protocol, headers, length, expectation != null, peer, peer.client(host, headers));
    }

    /** As much of a refused request as its answer and the access log need. */
    public static RequestHead refused(String method, String uri, String protocol, HttpHeaders headers, Peer peer) {
        return new RequestHead(method, new Target(null, uri, null), protocol, headers, -1, false, peer, peer.unnamed());
    }

    private static long declaredLength(HttpHeaders headers) {
        String text = single(headers, HttpHeaderNames.CONTENT_LENGTH);
        if (text == null) {
            return -1;
        }
        if (text.isEmpty() || text.length() > 18 || !text.chars().allMatch(c -> c >= '0' && c <= '9')) {
            throw Refusal.badRequest("The Content-Length is not a number");
        }
        return Long.parseLong(text);
    }

    private static @Nullable String single(HttpHeaders headers, AsciiString name) {
        Iterator<? extends CharSequence> values = headers.valueCharSequenceIterator(name);
        if (!values.hasNext()) {
            return null;
        }
        String value = values.next().toString();
        if (values.hasNext()) {
            throw Refusal.badRequest("There is more than one " + name + " header");
        }
        return value;
    }

    /** Each name once, whatever its case, in the order sent. */
    public List<String> headerNames() {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<String> names = new ArrayList<>();
        for (String name : headers.names()) {
            if (seen.add(name)) {
                names.add(name);
            }
        }
        return names;
    }
}
