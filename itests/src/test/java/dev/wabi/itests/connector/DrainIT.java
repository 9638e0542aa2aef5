package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.RawHttp2.data;
import static dev.wabi.itests.connector.RawHttp2.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** SIGTERM and HTTP/2. */
class DrainIT {
    @Test
    void aRequestThatCrossesTheFirstGoAwayIsServedAndALaterOneRefused() {
        try (Wabi wabi = Servers.launch().start();
                RawHttp2 client = new RawHttp2(wabi)) {
            assertThat(client.send(request(1, "GET", "/p/do/echo", true)).nextData(1))
                    .isEqualTo("<>");
            wabi.process().terminate();
            assertThat(client.next(RawHttp2.GOAWAY, 0).getInt()).isEqualTo(Integer.MAX_VALUE);
            client.send(request(3, "PUT", "/p/do/echo", false)
                    + RawHttp2.frame(RawHttp2.PING, RawHttp2.ACK, 0, "\0".repeat(8)));
            assertThat(client.next(RawHttp2.GOAWAY, 0).getInt()).isEqualTo(3);

            client.send(request(5, "PUT", "/p/do/echo", false) + data(5, "too late", true));
            assertThat(client.resetCode(5)).as("REFUSED_STREAM").isEqualTo(7);
            assertThat(client.send(data(3, "in time", true)).nextData(3)).isEqualTo("<in time>");
        }
    }

    @Test
    void underH2loadEachRequestThatWasSentIsAnswered() throws IOException {
        Assumptions.assumeTrue(Browser.onPath("h2load").isPresent(), "h2load is not on the PATH");
        Path body = Project.write(Project.scratch().resolve("body"), new byte[3000]);
        try (Wabi wabi = Servers.withTls(Servers.launch())
                        .set("accessLog.enabled", true)
                        .start();
                Child load = new Child(new ProcessBuilder(
                        "h2load",
                        "-n100000000",
                        "-c8",
                        "-m16",
                        "-d",
                        body.toString(),
                        "https://127.0.0.1:" + Servers.securePort(wabi) + "/p/do/upload"))) {
            Path log = wabi.base().resolve("logs/access.log");
            Project.eventually(() -> assertThat(log.toFile().length()).isGreaterThan(50_000));
            wabi.stop();

            MatchResult counts = load.awaitMatch("(\\d+) started, \\d+ done, (\\d+) succeeded");
            assertThat(Files.readAllLines(log))
                    .allMatch(line -> line.contains("\" 200 "))
                    .hasSize(Integer.parseInt(counts.group(2)));
        }
    }
}
