package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsIT {
    private final Wabi wabi = Servers.tight();

    @Test
    void aLargeBodyIsRefusedWhetherDeclaredOrNot() {
        try (RawClient declared = wabi.connect();
                RawClient chunked = wabi.connect()) {
            assertThat(declared.send(head("PUT /p/do/upload", "Content-Length: 100001"))
                            .read()
                            .status())
                    .isEqualTo(413);
            chunked.send(head("PUT /p/do/upload", "Transfer-Encoding: chunked") + "186a1\r\n" + "x".repeat(100_001)
                    + "\r\n0\r\n\r\n");
            assertThat(chunked.read().status()).isEqualTo(413);
        }
        assertThat(wabi.visitor().send("PUT", "/p/do/upload", new byte[100_000]).ok())
                .startsWith("100000:");
    }

    @Test
    void connectionsPastTheLimitAreTurnedAway() {
        List<RawClient> clients = new ArrayList<>();
        try (Gate gate = new Gate()) {
            // Blocked requests, since idle connections would time out.
            IntStream.range(0, 41).forEach(i -> clients.add(gate.send(wabi, "/p")));
            Reply refusal = clients.get(40).read();
            assertThat(refusal.status()).isEqualTo(503);
            assertThat(refusal.header("Retry-After")).isNotNull();
        } finally {
            clients.forEach(RawClient::close);
        }
        wabi.awaitStatus("/p/do/ignore", 200);
    }

    @Test
    void idleAndStalledClientsAreLetGoButASlowAppIsNot() {
        try (Gate gate = new Gate();
                RawClient patient = gate.send(wabi, "/p");
                RawClient silent = wabi.connect();
                RawClient silentTls = new RawClient(Servers.securePort(wabi));
                RawClient served = wabi.connect().send(head("GET /p/do/ignore"));
                RawClient inHead = wabi.connect().send("GET /p/do/ignore HTTP/1.1\r\n");
                RawClient inBody = wabi.connect().send(head("PUT /p/do/echo", "Content-Length: 9") + "half");
                RawClient inUnreadBody = wabi.connect().send(head("PUT /p/do/ignore", "Content-Length: 9") + "half");
                RawHttp2 http2 = new RawHttp2(wabi)) {
            assertThat(silent.readToEnd()).isEmpty();
            assertThat(silentTls.readToEnd()).doesNotContain("HTTP");
            assertThat(served.readToEnd()).endsWith("ignored");
            assertThat(inHead.readToEnd()).startsWith("HTTP/1.1 408");
            assertThat(inBody.readToEnd()).startsWith("HTTP/1.1 408");
            assertThat(inUnreadBody.readToEnd()).endsWith("ignored");
            assertThat(http2.goAwayCode()).isZero();
            gate.open();
            assertThat(patient.read().ok()).isEqualTo("released");
        }
    }

    @Test
    void tricklingDoesNotHoldOffTheTimeouts() {
        try (RawClient inHead = wabi.connect().send("GET /p/do/ignore HTTP/1.1\r\nX: ");
                RawClient inBody = wabi.connect().send(head("PUT /p/do/echo", "Content-Length: 99999"))) {
            List<RawClient> waiting = new ArrayList<>(List.of(inHead, inBody));
            Project.eventually(() -> {
                waiting.removeIf(client -> Unchecked.get(() -> client.input().available()) > 0);
                waiting.forEach(client -> client.send("x"));
                assertThat(waiting).isEmpty();
            });
            assertThat(List.of(inHead.readHead().status(), inBody.readHead().status()))
                    .containsOnly(408);
        }
    }

    @Test
    void aClientThatStopsReadingLosesItsConnectionAndFreesItsWorker() throws IOException {
        int before = failedWrites();
        Socket narrow = Servers.narrowSocket(wabi.port());
        try (RawClient file = new RawClient(narrow).send(head("GET /p/file.bin"));
                RawClient stream = wabi.connect().send(head("GET /p/do/download?900000000"));
                RawHttp2 http2 =
                        new RawHttp2(wabi).send(RawHttp2.request(1, "GET", "/p/do/download?900000000", true))) {
            Project.eventually(() -> assertThat(failedWrites()).isEqualTo(before + 2));
            Project.eventually(
                    () -> assertThatThrownBy(() -> file.send("\r\n")).isInstanceOf(UncheckedIOException.class));
            assertThat(stream.readToEnd().length()).isLessThan(100_000_000);
            assertThat(http2.resetCode(1)).as("CANCEL").isEqualTo(8);
        }
    }

    @Test
    void aServletThatStreamsForEverIsStoppedAfterAHeadRequest() {
        int before = failedWrites();
        try (RawClient client = wabi.connect()) {
            assertThat(client.send(head("HEAD /p/do/endless")).readHead().status())
                    .isEqualTo(200);
            Project.eventually(() -> assertThat(failedWrites()).isEqualTo(before + 1));
        }
    }

    @Test
    void streamsPastTheLimitAreRefused() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            client.send(RawHttp2.request(1, "PUT", "/p/do/echo", false)
                    + RawHttp2.request(3, "PUT", "/p/do/echo", false)
                    + RawHttp2.request(5, "GET", "/p/do/echo", true)
                    + RawHttp2.data(3, "hi", true));
            assertThat(client.resetCode(5)).as("REFUSED_STREAM").isEqualTo(7);
            assertThat(client.nextData(3)).isEqualTo("<hi>");
        }
    }

    @Test
    void theLastFrameOfAResponseThatIsNotTakenTimesOutToo() {
        try (RawHttp2 client = new RawHttp2(wabi).send(RawHttp2.request(1, "GET", "/p/do/download?70000", true))) {
            assertThat(client.resetCode(1)).as("CANCEL").isEqualTo(8);
        }
    }

    /** The client reads for longer than the write timeout, and too slowly for any stream to get 64 KB in that time. */
    @Test
    void streamsThatShareASlowConnectionAreNotTimedOut() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            client.send(RawHttp2.request(1, "GET", "/p/do/download?210000", true)
                    + RawHttp2.window(1, 210_000)
                    + RawHttp2.dependentRequest(3, 1, "/p/do/download?900000")
                    + RawHttp2.window(3, 900_000));
            int slowBytes = 180_000;
            for (int open = 2; open > 0; ) {
                RawHttp2.Frame frame = client.read();
                assertThat(frame.type()).isNotIn(RawHttp2.RST_STREAM, RawHttp2.GOAWAY);
                open -= frame.endsStream() ? 1 : 0;
                int bytes = frame.type() == RawHttp2.DATA ? frame.payload().remaining() : 0;
                if (bytes > 0) {
                    LockSupport.parkNanos(slowBytes > 0 ? bytes * 25_000L : 0);
                    slowBytes -= bytes;
                    client.send(RawHttp2.window(0, bytes));
                }
            }
        }
    }

    @Test
    void anAppsFailuresDoNotCountAsTheClientsResets() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            for (int stream = 1; stream < 30; stream += 2) {
                assertThat(client.send(RawHttp2.request(stream, "GET", "/p/do/break-off", true))
                                .resetCode(stream))
                        .as("INTERNAL_ERROR")
                        .isEqualTo(2);
            }
        }
    }

    @Test
    void rapidResetsEndTheConnection() {
        try (RawHttp2 client = new RawHttp2(wabi)) {
            client.send(IntStream.range(0, 12)
                    .mapToObj(
                            i -> RawHttp2.request(2 * i + 1, "GET", "/p/do/ignore", true) + RawHttp2.cancel(2 * i + 1))
                    .collect(Collectors.joining()));
            assertThat(client.goAwayCode()).as("ENHANCE_YOUR_CALM").isEqualTo(11);
        }
    }

    private int failedWrites() {
        return Integer.parseInt(wabi.get("/p/do/failed-writes").ok());
    }
}
