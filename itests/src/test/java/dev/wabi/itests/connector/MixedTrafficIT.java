package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Random traffic over every protocol at once, with {@link Scripted} at the other end. A longer hunt takes
 * {@code -Dtraffic.seed} and {@code -Dtraffic.rounds}.
 */
class MixedTrafficIT {
    private static final long SEED = Long.getLong("traffic.seed", 1);
    private static final int ROUNDS = Integer.getInteger("traffic.rounds", 3);
    private static final int REQUESTS_PER_CONNECTION = 40;

    private enum Transport {
        PLAIN,
        TLS_1_2,
        TLS_1_3
    }

    private Wabi wabi = Servers.roomy();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void everyByteArrivesWhateverTheTiming() throws Exception {
        runRounds(ROUNDS);
    }

    /** Where the temporary folder forbids programs, for example. */
    @Test
    void theJdksTlsStandsInIfBoringSslCannotBeLoaded() throws Exception {
        Launch launch = Servers.withTls(Servers.launch()).javaOptions("-Xmx128m -Dio.netty.handler.ssl.noOpenSsl=true");
        try (Wabi own = launch.start()) {
            wabi = own;
            assertThat(own.output()).contains("TLS uses the JDK, since BoringSSL cannot be loaded");
            runRounds(Math.max(1, ROUNDS / 3));
        }
    }

    private void runRounds(int rounds) throws Exception {
        wabi.deploy("/scripted", Archive.war().servlet(Scripted.class, "/do"));
        Random seeds = new Random(SEED);
        int requests = 0;
        for (int round = 0; round < rounds; round++) {
            List<Future<?>> connections = new ArrayList<>();
            for (Transport transport : List.of(Transport.values())) {
                for (String protocol : List.of("http/1.1", "http/1.1", "h2")) {
                    Random random = new Random(seeds.nextLong());
                    connections.add(threads.submit(() -> converse(transport, protocol, random)));
                    requests += REQUESTS_PER_CONNECTION;
                }
            }
            for (Future<?> connection : connections) {
                connection.get();
            }
        }
        String expected = requests + " intact, faults: []";
        Project.eventually(() -> assertThat(wabi.get("/scripted/do").ok()).isEqualTo(expected));
    }

    private Void converse(Transport transport, String protocol, Random random) throws Exception {
        int port = transport == Transport.PLAIN ? wabi.port() : Servers.securePort(wabi);
        try (CorkedSocket tcp = new CorkedSocket(port, random.nextBoolean() ? 100_000 : 1_000_000)) {
            Socket socket = transport == Transport.PLAIN
                    ? tcp
                    : Servers.secure(tcp, transport == Transport.TLS_1_2 ? "TLSv1.2" : "TLSv1.3", protocol);
            Sender sender = new Sender(tcp, new RawClient(socket), new Random(random.nextLong()));
            long[] seeds = random.longs(REQUESTS_PER_CONNECTION).toArray();
            if (protocol.equals("h2")) {
                new Http2Conversation(sender, random).run(seeds);
            } else {
                // TLS 1.2 has no half-close.
                converseInHttp1(sender, seeds, transport != Transport.TLS_1_2 && random.nextBoolean(), random);
            }
        }
        return null;
    }

    /** Cuts what it sends into random records, and those into random segments. */
    private record Sender(CorkedSocket tcp, RawClient client, Random random) {
        void send(String text) throws IOException {
            tcp.cork();
            // A run of tiny records keeps the event loop inside one read for long enough that a worker overtakes it.
            int tinyFrom =
                    text.length() > 3000 && random.nextBoolean() ? 2100 + random.nextInt(400) : Integer.MIN_VALUE;
            for (int at = 0; at < text.length(); ) {
                boolean tiny = at >= tinyFrom && at < tinyFrom + 100;
                int count = tiny ? 1 : Scripted.cut(random, (at < tinyFrom ? tinyFrom : text.length()) - at);
                client.send(text.substring(at, at + count));
                at += count;
                if (!tiny && random.nextInt(4) == 0) {
                    tcp.uncork();
                    Scripted.pause(random);
                    tcp.cork();
                }
            }
            tcp.uncork();
        }
    }

    private void converseInHttp1(Sender sender, long[] seeds, boolean halfCloses, Random random) throws Exception {
        Semaphore pipeline = new Semaphore(random.nextInt(3) > 0 ? 1 : 2 + random.nextInt(5));
        Future<?> sent = threads.submit(() -> {
            for (long seed : seeds) {
                String request = http1Request(seed, !halfCloses && seed == seeds[seeds.length - 1], sender.random());
                pipeline.acquire();
                sender.send(request);
            }
            if (halfCloses) {
                sender.client().socket().shutdownOutput();
            }
            return null;
        });
        for (long seed : seeds) {
            Scripted.pause(random);
            Reply reply = sender.client().read();
            pipeline.release();
            assertThat(reply.status()).isEqualTo(200);
            assertResponse(seed, reply.bytes());
        }
        sent.get();
        assertThat(sender.client().input().read())
                .as("the end of the connection")
                .isNegative();
    }

    private static String http1Request(long seed, boolean closes, Random random) {
        String body = new String(Scripted.requestBody(seed), ISO_8859_1);
        boolean chunked = random.nextInt(3) == 0;
        StringBuilder request = new StringBuilder(Servers.head(
                "PUT /scripted/do?" + seed,
                "Cookie: " + Scripted.cookie(seed),
                "Connection: " + (closes ? "close" : "keep-alive"),
                chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + body.length()));
        for (int at = 0; chunked && at < body.length(); ) {
            int count = Scripted.cut(random, body.length() - at);
            request.append("%x\r\n%s\r\n".formatted(count, body.substring(at, at + count)));
            at += count;
        }
        return request + (chunked ? "0\r\n\r\n" : body) + (random.nextInt(5) == 0 ? "\r\n" : "");
    }

    private static void assertResponse(long seed, byte[] body) {
        assertThat(Arrays.mismatch(body, Scripted.responseBody(seed)))
                .as("the first wrong byte in the response to %d", seed)
                .isNegative();
    }

    private static final class OpenStream {
        final long seed;
        final ByteBuffer unsent;
        final ByteArrayOutputStream received = new ByteArrayOutputStream();
        int window = RawHttp2.INITIAL_WINDOW;
        boolean answered;

        OpenStream(long seed) {
            this.seed = seed;
            this.unsent = ByteBuffer.wrap(Scripted.requestBody(seed));
        }
    }

    /** Keeps several streams open. It sends while the server's windows allow, and reads when they do not. */
    private static final class Http2Conversation {
        private final Sender sender;
        private final Random random;
        private final RawHttp2 frames;
        private final Map<Integer, OpenStream> streams = new LinkedHashMap<>();
        private int connectionWindow = RawHttp2.INITIAL_WINDOW;

        Http2Conversation(Sender sender, Random random) {
            this.sender = sender;
            this.random = random;
            this.frames = new RawHttp2(sender.client());
        }

        void run(long[] seeds) throws IOException {
            int concurrency = 1 + random.nextInt(12);
            for (int opened = 0; opened < seeds.length || !streams.isEmpty(); ) {
                if (opened < seeds.length && streams.size() < concurrency) {
                    open(2 * opened + 1, seeds[opened++]);
                } else if (!upload()) {
                    Scripted.pause(random);
                    receive(frames.read());
                }
                streams.values().removeIf(stream -> stream.answered && !stream.unsent.hasRemaining());
            }
        }

        private void open(int id, long seed) throws IOException {
            OpenStream stream = new OpenStream(seed);
            streams.put(id, stream);
            sender.send(RawHttp2.request(
                    id, "PUT", "/scripted/do?" + seed, !stream.unsent.hasRemaining(), "cookie", Scripted.cookie(seed)));
        }

        private boolean upload() throws IOException {
            StringBuilder batch = new StringBuilder();
            streams.forEach((id, stream) -> {
                int room = Math.min(RawHttp2.MAX_FRAME_BYTES, Math.min(connectionWindow, stream.window));
                byte[] data = new byte[Scripted.cut(random, Math.min(room, stream.unsent.remaining()))];
                if (data.length > 0) {
                    stream.unsent.get(data);
                    stream.window -= data.length;
                    connectionWindow -= data.length;
                    batch.append(RawHttp2.data(id, new String(data, ISO_8859_1), !stream.unsent.hasRemaining()));
                }
            });
            sender.send(batch.toString());
            return !batch.isEmpty();
        }

        private void receive(RawHttp2.Frame frame) throws IOException {
            assertThat(frame.type()).isNotIn(RawHttp2.RST_STREAM, RawHttp2.GOAWAY);
            OpenStream stream = streams.get(frame.stream());
            int bytes = frame.payload().remaining();
            if (frame.type() == RawHttp2.WINDOW_UPDATE && frame.stream() == 0) {
                connectionWindow += frame.payload().getInt();
            } else if (frame.type() == RawHttp2.WINDOW_UPDATE && stream != null) {
                stream.window += frame.payload().getInt();
            } else if (frame.type() == RawHttp2.DATA && bytes > 0) {
                stream.received.writeBytes(frame.payload().array());
                sender.send(RawHttp2.window(0, bytes) + RawHttp2.window(frame.stream(), bytes));
            }
            if (frame.endsStream()) {
                stream.answered = true;
                assertResponse(stream.seed, stream.received.toByteArray());
            }
        }
    }

    /** The handler of one request ends while the records of the next are being passed on, one by one. */
    @Test
    void aKeptTlsConnectionGoesOnReadingAfterALargeHead() throws IOException {
        wabi.deploy("/kept", Archive.war().servlet(Scripted.class, "/do"));
        long seed = new Random(SEED)
                .longs()
                .filter(any -> Scripted.cookie(any).length() > 2500
                        && Scripted.requestBody(any).length == 0
                        && Scripted.responseBody(any).length == 0)
                .findFirst()
                .orElseThrow();
        String head = Servers.head("GET /kept/do?" + seed, "Cookie: " + Scripted.cookie(seed));
        try (CorkedSocket tcp = new CorkedSocket(Servers.securePort(wabi), 100_000);
                RawClient client = new RawClient(Servers.secure(tcp, "TLSv1.3", "http/1.1"))) {
            client.send(head);
            for (int i = 0; i < 200; i++) {
                tcp.cork();
                client.send(head.substring(0, head.length() - 100));
                head.substring(head.length() - 100).chars().forEach(c -> client.send(Character.toString(c)));
                assertThat(client.read().status()).isEqualTo(200);
                tcp.uncork();
            }
        }
    }
}
