package dev.wabi.connector.http1;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.request.Connections;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import dev.wabi.fuzz.Corpus;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.List;

/**
 * The HTTP/1 decoder and the request head. Only a Refusal may be thrown. Where requests begin and end does not depend
 * on how their bytes are split into packets.
 */
public final class Http1Fuzzer {

    private Http1Fuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "GET /a?b=c HTTP/1.1\r\nHost: x:80\r\nCookie: a=b\r\n\r\nOPTIONS * HTTP/1.0\r\n\r\n",
                "POST http://x/a HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 3\r\n\r\nabc\r\n",
                "PUT / HTTP/1.1\r\nHost: [::1]\r\nTransfer-Encoding: chunked\r\n\r\n2;a=\"b\"\r\nab\r\n0\r\nT: 1\r\n\r\n");
    }

    public static void fuzzerTestOneInput(byte[] input) throws SetupException {
        List<String> whole = decode(input, Math.max(1, input.length));
        check(whole.equals(decode(input, 1 + input.length % 7)), "packet boundaries do not matter");
    }

    /** Each complete request, up to the first that is refused. */
    private static List<String> decode(byte[] input, int packetBytes) throws SetupException {
        EmbeddedChannel channel = new EmbeddedChannel(new StrictDecoder(Connections.LIMITS, () -> true));
        Peer peer = Connections.peer();
        List<String> requests = new ArrayList<>();
        StringBuilder request = new StringBuilder();
        try {
            for (int at = 0; at < input.length; at += packetBytes) {
                channel.writeInbound(Unpooled.copiedBuffer(input, at, Math.min(packetBytes, input.length - at)));
                for (Object part = channel.readInbound(); part != null; part = channel.readInbound()) {
                    request.append(describe(part, peer));
                    if (part instanceof LastHttpContent) {
                        requests.add(request.toString());
                        request.setLength(0);
                    }
                }
            }
        } catch (Refusal refusal) {
            check(refusal.status() >= 400, "a refusal is an error");
        } finally {
            channel.finishAndReleaseAll();
        }
        return requests;
    }

    private static String describe(Object part, Peer peer) {
        try {
            if (part instanceof Refusal refusal) {
                throw refusal;
            }
            if (part instanceof HttpRequest request) {
                RequestHead head = Http1HeadParser.checked(request, peer, Connections.LIMITS);
                Connections.checkAdmitted(head);
                check(head.contentLength() < 0 || !Http1HeadParser.isChunked(request), "a body is framed in one way");
                return head.method() + head.target() + head.headers().entries();
            }
            HttpContent content = (HttpContent) part;
            if (content.decoderResult().isFailure()) {
                throw Refusal.badRequest("The body is malformed");
            }
            return content.content().toString(ISO_8859_1);
        } finally {
            ReferenceCountUtil.release(part);
        }
    }
}
