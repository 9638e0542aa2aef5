package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

/** One app cannot sink the others. */
class WorkerShareIT {
    public static class Blocked extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Journal.note(getServletContext(), "inside");
            request.getInputStream().readAllBytes();
        }
    }

    @Test
    void aBlockedAppOverflowsWith503WhileOthersAnswerAndThenItRecovers() {
        Journal journal = new Journal(Project.scratch().resolve("journal"));
        Archive blocked = Archive.war()
                .classes(Journal.class)
                .declare(journal.contextParam())
                .servlet(Blocked.class, "/");
        try (Wabi wabi = Wabi.launch()
                .set("http.workers", 6)
                .javaOptions("-Xmx128m")
                .deploy("blocked.war", blocked)
                .deploy("other.war", Archive.war().file("a.txt", "a"))
                .start()) {
            List<RawClient> inside = Stream.generate(
                            () -> wabi.connect().send("GET /blocked/ HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\n"))
                    .limit(2)
                    .toList();
            Project.eventually(() -> assertThat(journal.peek()).hasSize(2));
            List<RawClient> overflow = Stream.generate(
                            () -> wabi.connect().send("GET /blocked/ HTTP/1.1\r\nHost: a\r\n\r\n"))
                    .limit(20)
                    .toList();

            assertThat(wabi.get("/other/a.txt").ok()).isEqualTo("a");
            assertThat(overflow.stream().map(RawClient::read)).allSatisfy(reply -> {
                assertThat(reply.status()).isEqualTo(503);
                assertThat(reply.header("Retry-After")).isNotNull();
            });

            inside.forEach(client -> client.send("x").read().ok());
            assertThat(wabi.get("/blocked/").status()).isEqualTo(200);
            Stream.concat(inside.stream(), overflow.stream()).forEach(RawClient::close);
        }
    }

    @Test
    void anAppThatMakesProgressQueuesItsOverflow() {
        try (Wabi wabi = Wabi.launch()
                .set("app.stallMillis", 30_000)
                .file("etc/apps/narrow.properties", "workers=1")
                .deploy("narrow.war", Archive.war().file("a.txt", "a"))
                .start()) {
            List<RawClient> clients = Stream.generate(wabi::connect).limit(30).toList();
            for (int round = 0; round < 20; round++) {
                clients.forEach(client -> client.send("GET /narrow/a.txt HTTP/1.1\r\nHost: a\r\n\r\n"));
                clients.forEach(client -> assertThat(client.read().ok()).isEqualTo("a"));
            }
            clients.forEach(RawClient::close);
        }
    }
}
