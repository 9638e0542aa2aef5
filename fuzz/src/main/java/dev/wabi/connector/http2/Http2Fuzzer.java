package dev.wabi.connector.http2;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.request.Connections;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;

/**
 * The checks of an HTTP/2 request, whose fields are the input's lines, names and values in turn. Only a Refusal may be
 * thrown, and what is admitted could have come over HTTP/1.1.
 */
public final class Http2Fuzzer {

    private Http2Fuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                ":method\nGET\n:scheme\nhttps\n:path\n/a?b\n:authority\nx:1\nhost\nx:1\ncookie\na=b\ncookie\nc=d",
                ":method\nPOST\n:scheme\nhttp\n:path\n/\nhost\nx\ncontent-length\n3\nexpect\n100-continue",
                ":method\nCONNECT\n:authority\nx");
    }

    public static void fuzzerTestOneInput(byte[] input) throws SetupException {
        String[] lines = Fixtures.text(input).split("\n", -1);
        Http2Headers frame = new DefaultHttp2Headers(false);
        for (int i = 0; i + 1 < lines.length; i += 2) {
            frame.add(AsciiString.of(lines[i]), AsciiString.of(lines[i + 1]));
        }
        if (Http2HeadParser.checkSize(frame, Connections.LIMITS) != null
                || !Http2HeadParser.hasValidPseudoHeaders(frame)) {
            return;
        }
        HttpHeaders headers = Http2HeadParser.plainHeaders(frame);
        if (headers == null) {
            return;
        }
        Peer peer = Connections.peer();
        try {
            Connections.checkAdmitted(Http2HeadParser.checked(frame, headers, peer, Connections.LIMITS));
        } catch (Refusal refusal) {
            check(
                    Http2HeadParser.refused(frame, headers, peer, Connections.LIMITS)
                                    .contentLength()
                            < 0,
                    "a refused request has no body");
        }
    }
}
