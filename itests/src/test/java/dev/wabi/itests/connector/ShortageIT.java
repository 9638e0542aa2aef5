package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** The connector outlives a lack of heap or descriptors. The last test ends the server. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ShortageIT {
    private static Wabi wabi;

    @BeforeAll
    static void start() {
        wabi = Servers.withTls(Servers.launch())
                .javaOptions("-Xmx48m")
                .deploy("bad.war", Archive.war().servlet(Misbehaving.class, "/*"))
                .set("http.drainSeconds", 1000)
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    /** It runs first, so HTTP/2 and TLS are used for the first time while the heap is full. */
    @Test
    @Order(1)
    void clientsThatComeWhileTheHeapIsFullAreServedAfterwards() throws IOException {
        Path signal = Project.scratch().resolve("signal");
        int securePort = Servers.securePort(wabi);
        try (RawClient kept = wabi.connect();
                RawClient culprit = wabi.connect()) {
            kept.get("/p/do/ignore").ok();
            culprit.send(head("GET /bad/fill-heap?" + signal));
            Project.eventually(() -> assertThat(signal.toFile()).hasSize(2));

            kept.send(head("GET /p/do/ignore"));
            try (RawClient fresh = wabi.connect().send(head("GET /p/do/ignore"));
                    RawHttp2 http2 = new RawHttp2(wabi).send(RawHttp2.request(1, "GET", "/p/do/ignore", true));
                    Socket tcp = Servers.socket(securePort)) {
                Files.write(signal, new byte[0]);
                RawClient tls = new RawClient(Servers.secure(tcp, "TLSv1.3", "http/1.1"));
                assertThat(tls.get("/p/do/ignore").ok()).isEqualTo("ignored");
                assertThat(http2.nextData(1)).isEqualTo("ignored");
                assertThat(fresh.read().ok()).isEqualTo("ignored");
            }
            assertThat(kept.read().ok()).isEqualTo("ignored");
            assertThat(culprit.read().ok()).isEqualTo("done");
        }
        wabi.write("etc/cert.pem", Credentials.SERVER.certificatePem() + "\n");
        wabi.awaitOutput("Reloaded the TLS certificate");
    }

    @Test
    void aClientThatComesWhileThereAreNoDescriptorsIsServedAfterwards() {
        Assumptions.assumeTrue(Browser.onPath("prlimit").isPresent(), "prlimit is not on the PATH");
        String usual = prlimit("--nofile", "--raw", "--noheadings", "--output=SOFT");
        prlimit("--nofile=3:");
        try (RawClient client = wabi.connect().send(head("GET /p/do/ignore"))) {
            try {
                wabi.awaitOutput("Cannot accept connections on port " + wabi.port());
            } finally {
                prlimit("--nofile=" + usual + ":");
            }
            assertThat(client.read().ok()).isEqualTo("ignored");
        }
        assertThat(wabi.output()).containsOnlyOnce("Cannot accept connections");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theStopDoesNotWaitForTheRequestThatCalledExit() {
        try (RawClient client = wabi.connect()) {
            assertThat(client.get("/bad/exit").status()).isEqualTo(500);
        }
        assertThat(wabi.process().awaitExit().status()).isNotZero();
    }

    private static String prlimit(String... options) {
        ProcessBuilder command =
                new ProcessBuilder("prlimit", "--pid", "" + wabi.process().pid());
        command.command().addAll(List.of(options));
        Outcome outcome = new Child(command).awaitExit();
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output().strip();
    }
}
