package dev.wabi.connector.http1;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.request.HeaderLists;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what the decoder read into a request's head, or into the reason to refuse it. */
final class Http1HeadParser {
    private Http1HeadParser() {}

    /** @throws Refusal if the request is malformed or past a limit */
    static RequestHead checked(HttpRequest request, Peer peer, Limits limits) {
        if (request.decoderResult().isFailure()) {
            throw explain(request.decoderResult().cause(), limits);
        }
        if (isChunked(request)) {
            checkCodings(request);
        }
        return RequestHead.checked(
                request.method().name(),
                request.uri(),
                request.protocolVersion().text(),
                request.headers(),
                peer,
                limits);
    }

    /** @param request null if no head arrived */
    static RequestHead refused(@Nullable HttpRequest request, Peer peer) {
        // Netty makes up a full request when it cannot read the request line.
        if (request == null || request instanceof FullHttpRequest) {
            return RequestHead.refused("-", "-", "-", EmptyHttpHeaders.INSTANCE, peer);
        }
        return RequestHead.refused(
                request.method().name(),
                request.uri(),
                request.protocolVersion().text(),
                request.headers(),
                peer);
    }

    static boolean isChunked(HttpRequest request) {
        return request.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
    }

    /** RFC 9112 6.1 and 6.3. */
    private static void checkCodings(HttpRequest request) {
        List<String> codings = HeaderLists.elements(request.headers(), HttpHeaderNames.TRANSFER_ENCODING);
        long chunkings = codings.stream().filter("chunked"::equalsIgnoreCase).count();
        if (request.protocolVersion().minorVersion() == 0
                || chunkings != 1
                || !codings.get(codings.size() - 1).equalsIgnoreCase("chunked")
                || !HttpUtil.isTransferEncodingChunked(request)
                || request.headers().contains(HttpHeaderNames.CONTENT_LENGTH)) {
            throw Refusal.badRequest("The Transfer-Encoding leaves the end of the body in doubt");
        }
        if (codings.size() > 1) {
            throw new Refusal(501, "The only transfer coding is chunked");
        }
    }

    private static Refusal explain(Throwable cause, Limits limits) {
        if (cause instanceof Refusal refusal) {
            return refusal;
        } else if (cause instanceof TooLongHttpLineException) {
            return Refusal.lineTooLong(limits);
        } else if (cause instanceof TooLongHttpHeaderException) {
            return Refusal.headersTooLarge(limits);
        }
        return Refusal.badRequest("The head of the request is malformed");
    }
}
