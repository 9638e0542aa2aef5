package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Start, overload, restarts of bundles and stop. The last test stops the server. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LifeCycleIT {
    private static Wabi wabi;

    @BeforeAll
    static void start() {
        wabi = Servers.launch()
                .deploy("q.war", Servers.probe())
                .deploy("r.war", Servers.probe())
                .set("http.workers", 3)
                .set("http.maxQueuedRequests", 1)
                .set("http.handlerWaitSeconds", 1)
                .set("http.drainSeconds", 100)
                .options("--admin-port", "0")
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void anAdminPortInUseEndsTheStartWithOneLine() {
        assertOneLine(
                Wabi.launch().options("--admin-port", "" + wabi.port()).run(),
                "Cannot listen on 127.0.0.1:" + wabi.port() + " (admin.port): ");
    }

    @Test
    void aBadCertificateEndsTheStartWithOneLine() {
        assertOneLine(
                Wabi.launch()
                        .file("etc/cert.pem", "not one")
                        .set("tls.certificate", "etc/cert.pem")
                        .run(),
                "cert.pem holds no certificate in PEM form");
    }

    @Test
    void withAllWorkersBlockedTheOverflowGets503AndAdminAnswers() {
        List<RawClient> clients = new ArrayList<>();
        try (Gate gate = new Gate()) {
            for (String app : List.of("/p", "/q", "/r")) {
                clients.add(gate.send(wabi, app));
                gate.awaitEntered(clients.size());
            }
            List<CompletableFuture<Reply>> extra = Stream.generate(() ->
                            CompletableFuture.supplyAsync(() -> wabi.get("/none"), task -> new Thread(task).start()))
                    .limit(2)
                    .toList();
            Reply refused =
                    extra.get(0).applyToEither(extra.get(1), reply -> reply).join();

            assertThat(refused.status()).isEqualTo(503);
            assertThat(refused.header("Retry-After")).isNotNull();
            assertThat(Servers.admin(wabi).get("/health/live").ok()).isEqualTo("live\n");
            assertThat(Servers.metric(wabi, "wabi_requests_in_flight{app=\"/q\"}"))
                    .isOne();
            gate.open();
            clients.forEach(client -> assertThat(client.read().ok()).isEqualTo("released"));
            assertThat(extra.stream().map(reply -> reply.join().status())).containsExactlyInAnyOrder(503, 404);
        } finally {
            clients.forEach(RawClient::close);
        }
    }

    @Test
    void thePortStaysOpenWhileTheDispatcherIsDown() {
        long dispatcher = wabi.bundleId("dev.wabi.dispatcher");
        try (RawClient client = wabi.connect()) {
            wabi.console("stop " + dispatcher);
            Reply refused = client.get("/p/do/ignore");
            assertThat(refused.status()).isEqualTo(503);
            assertThat(refused.header("Retry-After")).isNotNull();
            assertThat(Servers.admin(wabi).get("/health/ready").body()).contains("dispatcher: not running");
        } finally {
            wabi.console("start " + dispatcher);
            awaitApps();
        }
    }

    @Test
    void theConnectorFinishesItsRequestsAndComesBackOnItsPort() {
        long connector = wabi.bundleId("dev.wabi.http.connector");
        try (Gate gate = new Gate();
                RawClient client = gate.send(wabi, "/p")) {
            gate.awaitEntered(1);
            CompletableFuture<String> stopped = CompletableFuture.supplyAsync(() -> wabi.console("stop " + connector));
            awaitDraining();
            gate.open();
            assertThat(client.read().ok()).isEqualTo("released");
            stopped.join();
        }
        wabi.console("start " + connector);
        awaitApps();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void sigtermFinishesTheRequestsInFlight() {
        try (Gate gate = new Gate();
                RawClient idle = wabi.connect();
                RawHttp2 http2 = new RawHttp2(wabi)) {
            idle.get("/r/do/ignore").ok();
            RawClient upload = wabi.connect().send(head("PUT /p/do/echo", "Expect: 100-continue", "Content-Length: 4"));
            assertThat(upload.read().status()).isEqualTo(100);
            http2.send(RawHttp2.request(1, "GET", gate.target("/q"), true));
            gate.awaitEntered(1);

            wabi.process().terminate();
            awaitDraining();
            assertThat(idle.readToEnd()).isEmpty();
            assertThat(http2.goAwayCode()).isZero();
            Project.eventually(
                    () -> assertThatThrownBy(() -> wabi.connect().close()).hasCauseInstanceOf(ConnectException.class));

            gate.open();
            assertThat(http2.nextData(1)).isEqualTo("released");
            assertThat(upload.send("late").readToEnd())
                    .contains("Connection: close")
                    .endsWith("<late>");
            upload.close();
            assertThat(wabi.process().awaitExit().output()).doesNotContain("still running");
        }
    }

    private static void awaitDraining() {
        Project.eventually(() ->
                assertThat(Servers.admin(wabi).get("/health/ready").body()).contains("connector: draining"));
    }

    private static void awaitApps() {
        Stream.of("/p", "/q", "/r").forEach(app -> wabi.awaitStatus(app + "/do/ignore", 200));
    }

    private static void assertOneLine(Outcome outcome, String cause) {
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output())
                .containsOnlyOnce(cause)
                .doesNotContain("\tat ")
                .doesNotContain("Wabi ready");
    }
}
