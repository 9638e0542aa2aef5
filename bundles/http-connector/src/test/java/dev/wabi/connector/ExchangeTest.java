package dev.wabi.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.Gzip;
import dev.wabi.connector.worker.WorkerPool;
import dev.wabi.connector.worker.WorkerThreads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link Exchange} that no servlet can reach directly, over a real socket. */
@Timeout(120)
class ExchangeTest {
    private static final ResponseHead OK = new ResponseHead(200, List.of());
    private static final String GET = "GET / HTTP/1.1\r\nHost: h\r\n\r\n";
    private static final String LAST = "GET / HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n";

    private final BlockingQueue<ExchangeRecord> records = new LinkedBlockingQueue<>();
    private final WorkerPool workers = new WorkerPool(1, 9, Duration.ofMinutes(1), WorkerThreads.platform());
    private volatile ExchangeHandler handler;
    private ConnectorContext context;
    private HttpServer server;

    @BeforeEach
    void start() throws Exception {
        HttpConfig config = Settings.of(HttpConfig.class, Map.of("handlerWaitSeconds", 100));
        context =
                new ConnectorContext(Limits.of(config), workers, new Gzip("", 0), () -> handler, List.of(records::add));
        server = new HttpServer(config, context);
        server.listen(0);
    }

    @AfterEach
    void stop() {
        server.stop();
        workers.stop();
        assertThat(context.inFlight()).isZero();
    }

    @Test
    void aSuspendedExchangeHoldsNoWorkerAndComesBackOnce() throws Exception {
        CompletableFuture<Runnable> resume = new CompletableFuture<>();
        handler = exchange -> {
            if (resume.isDone()) {
                exchange.send(OK, exchange.body().readAllBytes(), (int) Math.max(0, exchange.contentLength()));
            } else {
                resume.complete(exchange.suspend());
            }
        };
        try (Socket held = open("PUT / HTTP/1.0\r\nContent-Length: 4\r\n\r\nheld")) {
            resume.get();
            assertThat(talk(LAST)).startsWith("HTTP/1.1 200");
            resume.get().run();
            resume.get().run();
            assertThat(read(held)).containsOnlyOnce("HTTP/1.1").endsWith("held");
        }
    }

    @Test
    void aResumeBeforeTheHandlerReturnsWaitsForIt() throws Exception {
        AtomicInteger calls = new AtomicInteger();
        handler = exchange -> {
            if (calls.incrementAndGet() < 100) {
                exchange.suspend().run();
            } else {
                exchange.send(OK, new byte[0], 0);
            }
        };
        assertThat(talk(LAST)).startsWith("HTTP/1.1 200");
        assertThat(calls).hasValue(100);
    }

    @Test
    void aRequestWaitsForTheHandler() throws Exception {
        try (Socket early = open(LAST)) {
            await().atMost(Duration.ofSeconds(60)).until(() -> context.inFlight() == 1);
            handler = exchange -> exchange.send(OK, new byte[0], 0);
            assertThat(read(early)).startsWith("HTTP/1.1 200");
        }
    }

    @Test
    void aHandlerThatFailsOrSaysNothingGivesA500WithoutDetails() throws Exception {
        handler = exchange -> {
            if (exchange.header("connection") != null) {
                throw new StackOverflowError("secret");
            }
        };
        assertThat(talk(GET + LAST)).matches("(?s)(HTTP/1.1 500 .*){2}").doesNotContain("secret");
    }

    @Test
    void theHeadCannotBeSplitOrReframed() throws Exception {
        List<Header> headers = List.of(
                new Header("A", "1\r\nInjected: 1\0\u010a\u00e9"),
                new Header("B\r\nInjected", "2"),
                new Header("C:", "3"),
                new Header("", "4"),
                new Header("content-length", "99"),
                new Header("Transfer-Encoding", "chunked"),
                new Header("date", "mine"),
                new Header("Connection", "x, Close"));
        handler = exchange -> exchange.send(new ResponseHead(200, headers), new byte[] {'x', 'y'}, 1);

        assertThat(talk(GET + GET))
                .isEqualTo(
                        "HTTP/1.1 200 OK\r\nA: 1  Injected: 1 ?\u00e9\r\ndate: mine\r\nContent-Length: 1\r\nConnection: close\r\n\r\nx");
    }

    @ParameterizedTest
    @CsvSource({"204, ''", "304, ''", "205, 'Content-Length: 0'"})
    void someStatusesHaveNoBody(int status, String length) throws Exception {
        handler = exchange -> exchange.send(new ResponseHead(status, List.of(new Header("Date", "d"))), new byte[9], 9);
        String answer = talk(GET + LAST);

        assertThat(answer).doesNotContain("\0").doesNotContain("chunked").doesNotContain("Content-Length: 9");
        assertThat(answer)
                .contains("Date: d\r\n" + length + (length.isEmpty() ? "" : "\r\n") + "\r\nHTTP/1.1 " + status);
    }

    @Test
    void aStreamIsHeldToItsLength() throws Exception {
        handler = exchange -> {
            try (OutputStream out = exchange.sendStream(OK, Long.parseLong(exchange.query()))) {
                out.write("abcd".getBytes(UTF_8));
            }
        };
        assertThat(talk(GET.replace("/ ", "/?2 ") + GET.replace("/ ", "/?6 ") + GET.replace("/ ", "/?4 ")))
                .matches("(?s).*Length: 2\r\n\r\nabHTTP.*Length: 6\r\n\r\nabcd");
    }

    @Test
    void anAbortNeverLooksLikeAnEnd() throws Exception {
        handler = exchange -> {
            exchange.sendStream(OK, -1).write('x');
            exchange.abort();
        };
        assertThat(talk(GET + GET)).endsWith("\r\n\r\n1\r\nx\r\n");
        assertThatThrownBy(() -> talk("GET / HTTP/1.0\r\n\r\n")).isInstanceOf(SocketException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 64 * 1024 + 1, 96 * 1024, 96 * 1024 + 1, 300_000})
    void sendsPartOfAFileThatIsDeletedAtOnce(int length, @TempDir Path folder) throws Exception {
        String content = new Random(1)
                .ints(400_000, 'a', 'z')
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        Path file = Files.writeString(folder.resolve("file"), content);
        handler = exchange -> {
            exchange.label("/app", "jo");
            exchange.sendFile(OK, file, 7, length);
            Files.delete(file);
        };

        assertThat(talk(LAST)).endsWith("\r\n\r\n" + content.substring(7, 7 + length));
        assertThat(records.take())
                .extracting("status", "bodyBytes", "contextPath", "user")
                .containsExactly(200, (long) length, "/app", "jo");
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 80_000, 300_000})
    void aWorkerThatWasInterruptedStillSendsAFile(int length, @TempDir Path folder) throws Exception {
        String content = "0123456789".repeat(length / 10);
        CompletableFuture<Boolean> stillInterrupted = new CompletableFuture<>();
        Path file = Files.writeString(folder.resolve("file"), content);
        handler = exchange -> {
            Thread.currentThread().interrupt();
            exchange.sendFile(OK, file, 0, content.length());
            stillInterrupted.complete(Thread.interrupted());
        };

        assertThat(talk(LAST)).endsWith("\r\n\r\n" + content);
        assertThat(stillInterrupted.get()).isTrue();
    }

    /** The one worker serves them all while no client reads, and each gets its own part whatever the others do. */
    @Test
    void downloadsThatLagOrLeaveHoldNoWorkerAndStayWhole(@TempDir Path folder) throws Exception {
        Random random = new Random(3);
        byte[] content = new byte[8 << 20];
        random.nextBytes(content);
        Path file = Files.write(folder.resolve("file"), content);
        AtomicInteger handled = new AtomicInteger();
        handler = exchange -> {
            int offset = Integer.parseInt(exchange.query());
            exchange.sendFile(OK, file, offset, content.length - offset);
            handled.incrementAndGet();
        };
        Map<Socket, Integer> clients = new LinkedHashMap<>();
        for (int i = 1; i <= 24; i++) {
            int offset = random.nextInt(content.length - 200_000);
            clients.put(open("GET /?" + offset + " HTTP/1.0\r\n\r\n"), offset);
            await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(2)).untilAtomic(handled, equalTo(i));
        }
        await("the leads have left").until(() -> context.memory().unsent() == 0);
        for (Map.Entry<Socket, Integer> client : clients.entrySet()) {
            try (Socket socket = client.getKey()) {
                if (random.nextInt(3) > 0) {
                    String answer = read(socket);
                    assertThat(answer.substring(answer.indexOf("\r\n\r\n") + 4).getBytes(ISO_8859_1))
                            .isEqualTo(Arrays.copyOfRange(content, client.getValue(), content.length));
                }
            }
        }
        await().until(() -> records.size() == clients.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50_000, 150_000})
    void aFileThatIsShorterThanItsLengthEndsTheConnection(int size, @TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("file"), new byte[size]);
        handler = exchange -> exchange.sendFile(OK, file, 0, 300_000);

        ByteArrayOutputStream received = new ByteArrayOutputStream();
        try (Socket socket = open(GET + GET)) {
            socket.getInputStream().transferTo(received);
        } catch (SocketException reset) {
            assertThat(reset).hasMessageContaining("reset");
        }
        assertThat(received.size()).isLessThan(size + 200);
        assertThat(received.toString(ISO_8859_1).lastIndexOf("HTTP/1.1")).isLessThan(1);
    }

    /** However the bytes of a pipeline are cut up, each request gets its own answer, in order. */
    @Test
    void pipelinesSurviveAnySegmentation() throws Exception {
        handler = exchange -> {
            int read = exchange.rawPath().equals("/read") ? exchange.body().readAllBytes().length : -1;
            byte[] answer = ("<" + exchange.query() + ":" + read + ">").getBytes(UTF_8);
            exchange.send(OK, answer, answer.length);
        };
        Random random = new Random(2);
        for (int round = 0; round < 25; round++) {
            StringBuilder requests = new StringBuilder();
            List<String> expected = new ArrayList<>();
            for (int i = 0; i < 12; i++) {
                String body = GET.repeat(random.nextBoolean() ? random.nextInt(3) : random.nextInt(8000));
                boolean read = random.nextBoolean();
                requests.append("POST /%s?%d HTTP/1.1\r\nHost: h\r\n".formatted(read ? "read" : "skip", i));
                requests.append(
                        body.isEmpty() || random.nextBoolean()
                                ? "Content-Length: " + body.length() + "\r\n\r\n" + body
                                : "Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
                                        .formatted(body.length(), body));
                expected.add("<" + i + ":" + (read ? body.length() : -1) + ">");
            }
            try (Socket socket = open("")) {
                byte[] bytes = requests.toString().getBytes(ISO_8859_1);
                for (int at = 0; at < bytes.length; ) {
                    int size = Math.min(bytes.length - at, 1 + random.nextInt(random.nextBoolean() ? 40 : 90_000));
                    socket.getOutputStream().write(bytes, at, size);
                    at += size;
                }
                socket.shutdownOutput();
                assertThat(Pattern.compile("<.*?>")
                                .matcher(read(socket))
                                .results()
                                .map(MatchResult::group))
                        .containsExactlyElementsOf(expected);
            }
        }
    }

    private Socket open(String request) throws IOException {
        Socket socket = new Socket("127.0.0.1", server.plain().port());
        socket.setSoTimeout(50_000);
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        return socket;
    }

    private String talk(String requests) throws IOException {
        try (Socket socket = open(requests)) {
            return read(socket);
        }
    }

    private static String read(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
}
