package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static dev.wabi.itests.support.Project.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.async.Parts;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Read and write listeners, upgrades and trailers, on each kind of connection. */
class NonBlockingIT {
    private static final byte[] DATA = new byte[3_000_000];
    private static Wabi wabi;

    private final String id = UUID.randomUUID().toString();
    private final String named = "X-Case: " + id;

    static Archive app() {
        return Parts.war().classes(Transfers.class).declare(Parts.servlet("io", Transfers.class, true, "/do/*"));
    }

    @BeforeAll
    static void start() {
        new Random(1).nextBytes(DATA);
        wabi = Servers.withTls(Wabi.launch())
                .options("--servlet-api", "4.0")
                .javaOptions("-Xmx128m")
                .set("http.readTimeoutSeconds", 3)
                .set("http.maxBodyBytes", DATA.length)
                .set("app.workers", 1)
                .deploy("io.war", app())
                .start();
    }

    @AfterAll
    static void stop() {
        try (Wabi stopped = wabi) {
            assertThat(stopped.output()).doesNotContain("WARN", "LEAK");
        }
    }

    @ParameterizedTest
    @CsvSource({"http, HTTP_1_1", "https, HTTP_1_1", "https, HTTP_2"})
    void bodiesArriveWholeInBothDirections(String scheme, HttpClient.Version version) throws Exception {
        HttpClient client = HttpClient.newBuilder()
                .version(version)
                .proxy(HttpClient.Builder.NO_PROXY)
                .sslContext(Credentials.SERVER.trustedBy(null))
                .build();
        String url = scheme + "://127.0.0.1:" + (scheme.equals("http") ? wabi.port() : Servers.securePort(wabi));
        CRC32 sum = new CRC32();
        sum.update(DATA);
        HttpResponse<String> upload = client.send(
                HttpRequest.newBuilder(URI.create(url + "/io/do/checksum"))
                        .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(DATA)))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(upload.version()).isEqualTo(version);
        assertThat(upload.body()).isEqualTo(Long.toString(sum.getValue()));

        int blocks = 2500;
        HttpRequest download = HttpRequest.newBuilder(URI.create(url + "/io/do/download?" + blocks))
                .header("X-Case", id)
                .build();
        try (InputStream body =
                client.send(download, HttpResponse.BodyHandlers.ofInputStream()).body()) {
            // The app has one worker, so these are answered only if the download holds none.
            eventually(() -> assertThat(notes()).isEqualTo("not ready"));
            for (int i = 0; i < blocks; i++) {
                assertThat(Arrays.mismatch(body.readNBytes(Transfers.BLOCK_BYTES), Transfers.block(i)))
                        .isEqualTo(-1);
            }
            assertThat(body.read()).isEqualTo(-1);
        }
        awaitNotes("not ready, all written, onComplete, destroyed");
    }

    @Test
    void anEchoAsksForTheBodyAndLeavesTheConnectionUsable() {
        try (RawClient client = wabi.connect()) {
            byte[] body = Arrays.copyOf(DATA, 1_000_000);
            client.send(head("POST /io/do/echo", named, "Expect: 100-continue", "Content-Length: " + body.length));
            assertThat(client.readHead().status()).isEqualTo(100);
            CompletableFuture.runAsync(() -> client.send(body));
            assertThat(Arrays.mismatch(client.read().bytes(), body)).isEqualTo(-1);
            assertThat(client.get("/io/notes?case=" + id).ok()).isEqualTo("all read, onComplete, destroyed");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 408})
    void aBodyThatBreaksOffOrStallsIsAnError(int status) throws IOException {
        try (RawClient client = wabi.connect()) {
            client.send(head("POST /io/do/checksum", named, "Content-Length: 9") + "half");
            if (status == 400) {
                client.socket().shutdownOutput();
            }
            assertThat(client.read().status()).isEqualTo(status);
        }
        awaitNotes("stream's onError IOException, onError IOException, onComplete, destroyed");
    }

    @Test
    void aClientThatLeavesADownloadIsAnError() {
        try (RawClient client = new RawClient(Servers.narrowSocket(wabi.port()))) {
            client.send(head("GET /io/do/download?1000000", named));
            eventually(() -> assertThat(notes()).isEqualTo("not ready"));
        }
        awaitNotes("not ready, stream's onError IOException, onError IOException, onComplete, destroyed");
    }

    @Test
    void aCancelledStreamIsNoticedWithoutAWrite() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            client.send(RawHttp2.request(1, "GET", "/io/do/wait", true, "x-case", id));
            client.next(RawHttp2.HEADERS, 1);
            client.send(RawHttp2.cancel(1));
            awaitNotes("onError IOException, onComplete, destroyed");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, ''", "true, ''", "false, ?blocking"})
    void anUpgradedConnectionCarriesEveryByteWithoutLimits(boolean tls, String query) throws IOException {
        Socket socket = tls
                ? Servers.secure(Servers.socket(Servers.securePort(wabi)), "TLSv1.3", "http/1.1")
                : Servers.socket(wabi.port());
        try (RawClient client = new RawClient(socket)) {
            String early = "\r\n\0GET / HTTP/1.1";
            client.send(head("GET /io/do/upgrade" + query, named, "Connection: Upgrade", "Upgrade: echo") + early);
            Reply reply = client.readHead();
            assertThat(List.of(reply.status(), reply.header("Connection"), reply.header("Upgrade")))
                    .containsExactly(101, "upgrade", "echo");
            assertThat(reply.headers()).doesNotContainKeys("Content-Length", "Transfer-Encoding");
            assertThat(client.input().readNBytes(early.length())).asString().isEqualTo(early);
            CompletableFuture<?> sent = CompletableFuture.runAsync(() -> client.send(DATA));
            assertThat(Arrays.mismatch(client.input().readNBytes(DATA.length), DATA))
                    .isEqualTo(-1);
            sent.join();
            client.send("bye").socket().shutdownOutput();
            assertThat(client.readToEnd()).isEqualTo("bye");
        }
        awaitNotes("destroyed, init ok, " + (query.isEmpty() ? "all read, " : "") + "handler destroyed");
    }

    @Test
    void anUpgradedConnectionThatIsResetDestroysItsHandler() throws IOException {
        try (RawClient client = wabi.connect()) {
            client.send(head("GET /io/do/upgrade", named, "Upgrade: echo") + "a\n")
                    .readHead();
            assertThat(client.readLine()).isEqualTo("a");
            client.socket().setSoLinger(true, 0);
        }
        eventually(() -> assertThat(notes()).contains("onError IOException").endsWith("handler destroyed"));
    }

    @Test
    void trailersFollowChunks() {
        try (RawClient client = wabi.connect()) {
            client.send(head("POST /io/do/trailers", named, "Transfer-Encoding: chunked", "Connection: close")
                    + "3\r\nabc\r\n0\r\nX-Sum: 1\r\nX-Two: a\r\nX-Two: b\r\n\r\n");
            assertThat(client.readHead().header("Content-Length")).isNull();
            assertThat(client.readToEnd()).isEqualTo("3\r\nabc\r\n0\r\nX-Bytes: 3  X-Split: 1\r\n\r\n");
        }
        awaitNotes("early IllegalStateException, true {x-sum=1, x-two=a,b}, set ok, destroyed");
    }

    @Test
    void trailersFollowDataFrames() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            int endHeaders = 4;
            client.send(RawHttp2.request(1, "POST", "/io/do/trailers", false, "x-case", id)
                    + RawHttp2.data(1, "abc", false)
                    + RawHttp2.frame(RawHttp2.HEADERS, RawHttp2.END_STREAM | endHeaders, 1, "\0\5x-sum\0011"));
            assertThat(client.nextData(1)).isEqualTo("abc");
            assertThat(ISO_8859_1.decode(client.next(RawHttp2.HEADERS, 1)).toString())
                    .contains("x-bytes", "3  X-Split: 1");
        }
        awaitNotes("early IllegalStateException, true {x-sum=1}, set ok, destroyed");
    }

    @Test
    void http10HasNoTrailers() {
        try (RawClient client = wabi.connect()) {
            client.send("POST /io/do/trailers HTTP/1.0\r\n" + named + "\r\nContent-Length: 3\r\n\r\nabc");
            assertThat(client.read().ok()).isEqualTo("abc");
        }
        awaitNotes("early ok, true {}, set IllegalStateException, destroyed");
    }

    private String notes() {
        return wabi.get("/io/notes?soFar&case=" + id).ok();
    }

    private void awaitNotes(String expected) {
        eventually(() -> assertThat(notes()).isEqualTo(expected));
    }
}
