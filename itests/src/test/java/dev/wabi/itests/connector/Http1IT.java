package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.Socket;
import java.net.URLEncoder;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Http1IT {
    private final Wabi wabi = Servers.roomy();
    private final RawClient client = wabi.connect();

    @AfterEach
    void disconnect() {
        client.close();
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() {
        try (Gate gate = new Gate()) {
            client.send(head("GET " + gate.target("/p")) + head("POST /p/do/echo", "Content-Length: 2") + "hi\r\n"
                    + head("GET /p/do/ignore", "Connection: close") + head("GET /p/do/echo"));
            gate.awaitEntered(1);
        }
        assertThat(List.of(client.read().ok(), client.read().ok(), client.read().ok()))
                .containsExactly("released", "<hi>", "ignored");
        assertThat(client.readToEnd()).isEmpty();
    }

    /** The client lags, so responses leave from the worker, from the event loop, or half from each. */
    @Test
    void responsesStayWholeAndInOrderWhicheverThreadWritesThem() throws IOException {
        int[] words = new Random(7).ints(4000, 0, 2000).toArray();
        Socket narrow = Servers.narrowSocket(wabi.port());
        try (RawClient lagging = new RawClient(narrow)) {
            CompletableFuture<?> sent = CompletableFuture.runAsync(
                    () -> IntStream.of(words).forEach(count -> lagging.send(head("GET /p/do/text?" + count))));
            for (int count : words) {
                assertThat(lagging.read().ok()).isEqualTo("wabi ".repeat(count));
            }
            sent.join();
        }
    }

    @Test
    void bodiesAreChunkedBothWays() {
        String large = "x".repeat(0x20000);
        Reply reply = client.send(head("POST /p/do/echo", "Transfer-Encoding: Chunked") + "2;a=b\r\nhi\r\n20000\r\n"
                        + large + "\r\n0\r\nX-Sum: 1\r\n\r\n")
                .read();

        assertThat(reply.ok()).isEqualTo("<hi" + large + ">");
        assertThat(reply.header("Transfer-Encoding")).isEqualTo("chunked");
        assertThat(reply.header("Date")).endsWith(" GMT");
        assertThat(client.get("/p/do/ignore").ok()).isEqualTo("ignored");
    }

    @Test
    void http10KeepsTheConnectionOnlyIfAskedAndTheLengthIsKnown() {
        assertThat(client.send("GET /p/do/ignore HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n")
                        .read()
                        .header("Connection"))
                .isEqualTo("keep-alive");
        Reply streamed = client.send("GET /p/do/text?30000 HTTP/1.0\r\nConnection: keep-alive\r\n\r\n")
                .read();
        assertThat(streamed.headers()).doesNotContainKey("Transfer-Encoding");
        assertThat(streamed.ok()).hasSize(150_000);

        try (RawClient plain = wabi.connect()) {
            assertThat(plain.send("GET /p/do/facts HTTP/1.0\r\n\r\n").readToEnd())
                    .endsWith("HTTP/1.0 127.0.0.1 " + wabi.url("/p/do/facts") + " secure=false");
        }
    }

    @Test
    void headHasTheLengthAndNoBody() {
        client.send(head("HEAD /p/file.bin") + head("HEAD /p/do/text?30000") + head("HEAD /p/do/ignore"));
        assertThat(client.readHead().header("Content-Length")).isEqualTo("" + Servers.FILE_BYTES);
        assertThat(client.readHead().status()).isEqualTo(200);
        assertThat(client.readHead().header("Content-Length")).isEqualTo("7");
        assertThat(client.get("/p/do/echo").ok()).isEqualTo("<>");
    }

    @Test
    void continueIsSentOnlyWhenTheAppReads() {
        assertThat(client.send(head("PUT /p/do/echo", "Expect: 100-continue", "Content-Length: 2"))
                        .read()
                        .status())
                .isEqualTo(100);
        assertThat(client.send("hi").read().ok()).isEqualTo("<hi>");

        Reply uninvited = client.send(head("PUT /p/do/ignore", "Expect: 100-continue", "Content-Length: 2"))
                .read();
        assertThat(uninvited.ok()).isEqualTo("ignored");
        assertThat(uninvited.header("Connection")).isEqualTo("close");
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void anUnreadBodyIsNeverTakenForARequest() {
        String smuggled = head("GET /p/do/facts").repeat(9000);
        assertThat(client.send(head("POST /p/do/ignore", "Content-Length: " + smuggled.length()))
                        .read()
                        .ok())
                .isEqualTo("ignored");
        client.send(smuggled);
        client.send(head("POST /p/do/ignore", "Transfer-Encoding: chunked")
                + "%x\r\n%s\r\n0\r\n\r\n".formatted(smuggled.length(), smuggled));
        assertThat(client.read().ok()).isEqualTo("ignored");
        assertThat(client.get("/p/do/echo").ok()).isEqualTo("<>");

        Reply tooMuch = client.send(head("POST /p/do/ignore", "Content-Length: 99000000") + smuggled)
                .read();
        assertThat(tooMuch.header("Connection")).isEqualTo("close");
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void aClientThatShutsDownItsOutputGetsAllItsAnswers() throws IOException {
        try (Gate gate = new Gate()) {
            client.send(
                    head("GET " + gate.target("/p")) + head("GET /p/file.bin") + head("GET /p/do/download?30000000"));
            client.socket().shutdownOutput();
            gate.awaitEntered(1);
        }
        assertThat(client.read().ok()).isEqualTo("released");
        assertThat(client.read().bytes().length).isEqualTo(Servers.FILE_BYTES);
        client.readHead();
        assertThat(Probe.checksum(client.input())).isEqualTo(Servers.checksumOf(30_000_000));
    }

    @Test
    void aBodyThatBreaksOffIsAnErrorAndNoShortBody() throws IOException {
        client.send(head("POST /p/do/echo", "Content-Length: 9") + "half")
                .socket()
                .shutdownOutput();
        assertThat(client.read().status()).isEqualTo(400);
    }

    @Test
    void aWholeUrlAsTargetNamesTheHostButNotTheScheme() {
        assertThat(client.get("https://shop.example:81/p/do/facts").ok())
                .endsWith(" http://shop.example:81/p/do/facts secure=false");
        assertThat(client.get("HTTP://shop.example/p/do/header?host").ok()).isEqualTo("[shop.example]");
    }

    @Test
    void headersOfAnOldWebSocketDraftImplyNoBody() {
        client.send(
                head("GET /p/do/ignore", "Sec-WebSocket-Key1: 1", "Sec-WebSocket-Key2: 2") + head("GET /p/do/echo"));
        assertThat(List.of(client.read().ok(), client.read().ok())).containsExactly("ignored", "<>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"value", "name", "type", "cookie", "redirect", "error", "status"})
    void anAppCannotSplitItsResponse(String how) {
        for (String lineEnd : List.of("\r\n", "\n", "\r", "\u010d\u010a")) {
            String text =
                    URLEncoder.encode("x" + lineEnd + "Injected: 1" + lineEnd + lineEnd + "HTTP/1.1 200 OK", UTF_8);
            try (RawClient victim = wabi.connect()) {
                String answer = victim.send(head("GET /p/do/split?how=" + how + "&text=" + text, "Connection: close"))
                        .readToEnd();
                assertThat(answer.split("\r\n\r\n", 2)[0])
                        .contains("\r\nConnection: close")
                        .doesNotContainPattern("[\r\n]Injected|\r(?!\n)|(?<!\r)\n");
            }
        }
    }

    @Test
    void forwardingHeadersCountFromTrustedProxiesOnly() {
        String legacy = head(
                "GET /p/do/facts",
                "X-Forwarded-For: 198.51.100.7",
                "X-Forwarded-Proto: https",
                "X-Forwarded-Host: shop");
        String standard = head("GET /p/do/facts", "Forwarded: for=198.51.100.7;proto=https;host=shop");
        for (String request : List.of(legacy, standard)) {
            assertThat(client.send(request).read().ok())
                    .isEqualTo("HTTP/1.1 127.0.0.1 http://h/p/do/facts secure=false");
            try (RawClient proxy = Servers.tight().connect()) {
                assertThat(proxy.send(request).read().ok())
                        .isEqualTo("HTTP/1.1 198.51.100.7 https://shop/p/do/facts secure=true");
            }
        }
    }
}
