package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of these requests is refused, and nothing that follows it on its connection is served. */
class StrictHttpIT {
    private static final String GET = "GET /p/do/echo";
    private static final String POST = "POST /p/do/echo";
    private static final String CHUNKED = head(POST, "Transfer-Encoding: chunked");
    private static final String NO_CHUNKS = "0\r\n\r\n";

    static Stream<Arguments> badHostsAndFraming() {
        return Stream.of(
                arguments("no Host", 400, GET + " HTTP/1.1\r\n\r\n"),
                arguments("two Hosts", 400, head(GET, "host: h")),
                arguments("an empty Host", 400, GET + " HTTP/1.1\r\nHost:\r\n\r\n"),
                arguments("a path in Host", 400, GET + " HTTP/1.1\r\nHost: h/x\r\n\r\n"),
                arguments("a user in the URL", 400, head("GET http://me@h/p/do/echo")),
                arguments("two lengths", 400, head(POST, "Content-Length: 1", "Content-Length: 2") + "ab"),
                arguments(
                        "two lengths in HTTP/1.0",
                        400,
                        POST + " HTTP/1.0\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab"),
                arguments("a list of lengths", 400, head(POST, "Content-Length: 1, 2") + "ab"),
                arguments("a signed length", 400, head(POST, "Content-Length: +1") + "a"),
                arguments("a negative length", 400, head(POST, "Content-Length: -1")),
                arguments("an empty length", 400, head(POST, "Content-Length:")),
                arguments("an overflowing length", 400, head(POST, "Content-Length: 18446744073709551617") + "a"),
                arguments(
                        "a length and chunks",
                        400,
                        head(POST, "Content-Length: 5", "Transfer-Encoding: chunked") + NO_CHUNKS),
                arguments("a length and a coding", 400, head(POST, "Content-Length: 0", "Transfer-Encoding: identity")),
                arguments(
                        "chunks in HTTP/1.0",
                        400,
                        POST + " HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n" + NO_CHUNKS),
                arguments("an unknown coding", 400, head(POST, "Transfer-Encoding: xchunked") + NO_CHUNKS),
                arguments("an empty coding", 400, head(POST, "Transfer-Encoding:")),
                arguments("a coding under chunks", 501, head(POST, "Transfer-Encoding: gzip, chunked") + NO_CHUNKS),
                arguments(
                        "a coding over chunks",
                        400,
                        head(POST, "Transfer-Encoding: chunked", "Transfer-Encoding: gzip") + NO_CHUNKS),
                arguments("chunks twice", 400, head(POST, "Transfer-Encoding: chunked, chunked") + NO_CHUNKS),
                arguments("a chunk size in words", 400, CHUNKED + "zz\r\nab\r\n" + NO_CHUNKS),
                arguments("a chunk size with 0x", 400, CHUNKED + "0x2\r\nab\r\n" + NO_CHUNKS),
                arguments("a signed chunk size", 400, CHUNKED + "+2\r\nab\r\n" + NO_CHUNKS),
                arguments("an empty chunk size", 400, CHUNKED + "\r\n\r\n"),
                arguments("an overflowing chunk size", 400, CHUNKED + "10000000000000002\r\nab\r\n" + NO_CHUNKS),
                arguments("a chunk size past 32 bits", 400, CHUNKED + "100000002\r\nab\r\n" + NO_CHUNKS),
                arguments("a chunk past its size", 400, CHUNKED + "1\r\nab\r\n" + NO_CHUNKS),
                arguments("LF after a chunk size", 400, CHUNKED + "2;x\nab\r\n" + NO_CHUNKS),
                arguments("LF after a chunk", 400, CHUNKED + "2\r\nab\n" + NO_CHUNKS),
                arguments("a bad chunk for an app that reads none", 400, CHUNKED.replace("echo", "ignore") + "zz\r\n"));
    }

    static Stream<Arguments> badLinesAndSizes() {
        return Stream.of(
                arguments("a space before a colon", 400, head(POST, "Content-Length : 0")),
                arguments("a tab before a colon", 400, head(GET, "X\t: 1")),
                arguments("a space before the first header", 400, GET + " HTTP/1.1\r\n X: 1\r\nHost: h\r\n\r\n"),
                arguments("no colon", 400, head(GET, "X")),
                arguments("no name", 400, head(GET, ": 1")),
                arguments("NUL in a value", 400, head(GET, "X: a\0b")),
                arguments("NUL after a value", 400, head(GET, "X: a\0")),
                arguments("CR in a value", 400, head(GET, "X: a\rY: b")),
                arguments("LF after a header", 400, head(GET, "X: a\nY: b")),
                arguments("NUL in the target", 400, head(GET + "\0")),
                arguments("a raw byte in the query", 400, head(GET + "?\u00e9")),
                arguments("a fragment", 400, head(GET + "#x")),
                arguments("a space in the target", 400, head(GET + " x")),
                arguments("a relative target", 400, head("GET p/do/echo")),
                arguments("a star for GET", 400, head("GET *")),
                arguments("a tab in the request line", 400, head("GET\t/p/do/echo")),
                arguments("two spaces in the request line", 400, head("GET  /p/do/echo")),
                arguments("NUL before the method", 400, head("\0" + GET)),
                arguments("a method that is no token", 400, head("G(T /p/do/echo")),
                arguments("no version", 400, GET + "\r\n\r\n"),
                arguments("a version in lower case", 400, GET + " http/1.1\r\nHost: h\r\n\r\n"),
                arguments("an unknown version", 505, GET + " HTTP/3.0\r\nHost: h\r\n\r\n"),
                arguments("a TLS handshake", 400, "\026\3\1\2\0"),
                arguments("CONNECT", 501, head("CONNECT h:443")),
                arguments("an unknown expectation", 417, head(GET, "Expect: miracles")),
                arguments("a long request line", 414, head(GET + "?" + "a".repeat(8200))),
                arguments("large headers", 431, head(GET, "X: " + "a".repeat(16_400))),
                arguments("many headers", 431, head(GET, "X: 1\r\n".repeat(199) + "X: 1")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"badHostsAndFraming", "badLinesAndSizes"})
    void refuses(String fault, int status, String request) {
        try (RawClient client = Servers.roomy().connect()) {
            Reply reply = client.send(request + head(GET, "Connection: close")).read();

            assertThat(reply.status()).as("%s", reply).isEqualTo(status);
            assertThat(client.readToEnd()).isEmpty();
        }
    }

    @Test
    void servesWhatIsJustWithinTheLimits() {
        try (RawClient client = Servers.roomy().connect()) {
            assertThat(client.send(head(GET + "?" + "a".repeat(8160), "X: " + "a".repeat(16_300)))
                            .read()
                            .ok())
                    .isEqualTo("<>");
            assertThat(client.send(head(GET, "X: 1\r\n".repeat(198) + "X: 1"))
                            .read()
                            .ok())
                    .isEqualTo("<>");
            assertThat(client.send(head("GET /p/do/header?x", "X: caf\u00e9", "x:"))
                            .read()
                            .ok())
                    .isEqualTo("[caf\u00e9, ]");
        }
    }

    @Test
    void aChunkThatGoesBadLaterFailsTheRead() {
        try (RawClient client = Servers.roomy().connect()) {
            assertThat(client.send(head(POST, "Transfer-Encoding: chunked", "Expect: 100-continue"))
                            .read()
                            .status())
                    .isEqualTo(100);
            assertThat(client.send("2\r\nab\r\nzz\r\n" + head(GET)).read().status())
                    .isEqualTo(400);
            assertThat(client.readToEnd()).isEmpty();
        }
    }
}
