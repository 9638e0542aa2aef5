package dev.wabi.itests.async;

import static dev.wabi.itests.support.Project.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.plugin.PluginFilter;
import dev.wabi.api.plugin.PluginServlet;
import dev.wabi.itests.sessions.RedisServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

/** Wabi's own features, for requests that wait without a worker. */
class WaitingRequestsIT {
    private static final String CLEAN_END = "0\r\n\r\n";
    private static Wabi wabi;

    @Component(service = Servlet.class)
    @PluginServlet(app = "/host", patterns = "/plugin/*", asyncSupported = true)
    public static class PluginStreams extends Streams {}

    @Component
    @PluginFilter(app = "/host", patterns = "/do/poll")
    public static class Synchronous implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(request, response);
        }
    }

    private static Archive app(String version, int status) {
        return Parts.war()
                .classes(Streams.class)
                .declare(Parts.servlet("streams", Streams.class, true, "/do/*")
                        + parameter("version", version)
                        + parameter("status", status));
    }

    private static Archive app(String version) {
        return app(version, 200);
    }

    private static String parameter(String name, Object value) {
        return "<context-param><param-name>%s</param-name><param-value>%s</param-value></context-param>"
                .formatted(name, value);
    }

    @BeforeAll
    static void start() {
        wabi = Wabi.launch()
                .options("--servlet-api", "4.0")
                .set("deploy.drainSeconds", 1)
                .set("app.pluginDrainSeconds", 1)
                .set("accessLog.enabled", true)
                .set("deploy.probeSeconds", 1)
                .file("etc/apps/few.properties", "workers=2\nmaxAsync=5")
                .file("etc/apps/probed.properties", "probePath=/do/status")
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void theyTakeNoWorkerYetAreCountedLimitedAndLogged() {
        wabi.deploy("/few", app("1"));
        List<RawClient> polls = IntStream.range(0, 5)
                .mapToObj(i -> open(wabi, "/few/do/poll?name=" + i, null))
                .toList();
        eventually(() -> {
            assertThat(wabi.get("/few/do/open").ok()).isEqualTo("[0, 1, 2, 3, 4]");
            assertThat(wabi.console("web:info /few")).containsPattern("Requests in flight\\s+5\\b");
        });
        eventually(() -> assertThat(wabi.get("/few/do/status").body()).contains("app.maxAsync"));
        for (int i = 0; i < polls.size(); i++) {
            wabi.get("/few/do/finish?name=" + i).ok();
            try (RawClient poll = polls.get(i)) {
                assertThat(poll.read().ok()).isEqualTo("finished by 1");
            }
        }
        eventually(() -> assertThat(wabi.base().resolve("logs/access.log"))
                .content()
                .contains("\"GET /few/do/poll?name=4 HTTP/1.1\" 200 13"));

        List<RawClient> blocked = IntStream.range(0, 4)
                .mapToObj(i -> open(wabi, "/few/do/block", null))
                .toList();
        eventually(() -> {
            assertThat(wabi.get("/few/do/tasks").ok()).isEqualTo("2");
            assertThat(wabi.console("web:info /few")).containsPattern("Requests in flight\\s+4\\b");
        });
        assertThat(wabi.get("/few/do/tasks").ok()).isEqualTo("2");
        wabi.get("/few/do/unblock").ok();
        for (RawClient client : blocked) {
            try (client) {
                client.read().ok();
            }
        }
    }

    @Test
    void aTimeoutThatRacesTheAppGivesOneWholeAnswer() {
        wabi.deploy("/race", app("1"));
        Random random = new Random(1);
        try (RawClient client = wabi.connect()) {
            for (int i = 0; i < 200; i++) {
                Reply reply = client.send("GET /race/do/race?nanos=" + random.nextInt(4_000_000)
                                + " HTTP/1.1\r\nHost: h\r\nX-Case: " + i + "\r\n\r\n")
                        .read();
                String notes = client.get("/race/notes?case=" + i).ok();
                assertThat(notes).containsOnlyOnce("onComplete").containsOnlyOnce("destroyed");
                if (notes.contains("complete ok")) {
                    assertThat(reply.ok()).isEqualTo("whole ".repeat(500));
                } else {
                    assertThat(reply.status()).isEqualTo(500);
                    assertThat(reply.body()).doesNotContain("whole").contains("</html>");
                }
            }
        }
    }

    @Test
    void aWriterLearnsThatItsClientHasGone() {
        wabi.deploy("/ticks", app("1"));
        try (RawClient client = wabi.connect()) {
            client.send("GET /ticks/do/ticks HTTP/1.1\r\nHost: h\r\nX-Case: gone\r\n\r\n")
                    .readHead();
        }
        assertThat(wabi.get("/ticks/notes?case=gone").ok()).contains("destroyed", "thread IOException");
    }

    @Test
    void aSwapLetsOneFinishWhileItsVisitorGoesOn() {
        Wabi patient = Wabi.sharedServlet4();
        patient.deploy("/async-swap", app("1"));
        Visitor visitor = patient.visitor();
        visitor.get("/async-swap/do/visit").ok();
        try (RawClient poll = open(patient, "/async-swap/do/poll?name=a&value=early", visitor)) {
            eventually(() -> assertThat(visitor.get("/async-swap/do/open").ok()).isEqualTo("[a]"));
            CompletableFuture<?> swap = CompletableFuture.runAsync(() -> patient.deploy("/async-swap", app("2")));
            eventually(
                    () -> assertThat(patient.get("/async-swap/do/visit").ok()).isEqualTo("2 null"));
            assertThat(visitor.get("/async-swap/do/visit").ok()).isEqualTo("1 early");
            visitor.get("/async-swap/do/set?name=a&value=late").ok();
            visitor.get("/async-swap/do/finish?name=a").ok();
            assertThat(poll.read().ok()).isEqualTo("finished by 1");
            swap.join();
        }
        eventually(() -> assertThat(visitor.get("/async-swap/do/visit").ok()).isEqualTo("2 late"));
    }

    @Test
    void theDrainLimitEndsEachKindInItsOwnWayAndLeaksNothing() {
        wabi.deploy("/drained", app("1"));
        Visitor visitor = wabi.visitor();
        visitor.get("/drained/do/visit").ok();
        try (RawClient events = open(wabi, "/drained/do/events?name=a&value=kept", visitor);
                RawClient download = open(wabi, "/drained/do/download?name=b", null);
                RawClient poll = open(wabi, "/drained/do/poll?name=c", null)) {
            eventually(() -> assertThat(wabi.get("/drained/do/open").ok()).isEqualTo("[a, b, c]"));
            CompletableFuture<?> swap = CompletableFuture.runAsync(() -> wabi.deploy("/drained", app("2")));
            // One of these is in the old version when its time is up.
            String answer = "1 kept";
            while (answer.equals("1 kept") && !swap.isCompletedExceptionally()) {
                answer = visitor.get("/drained/do/slow").ok();
            }
            assertThat(answer).isEqualTo("2 kept");
            assertThat(events.read().ok()).isEmpty();
            download.readHead();
            assertThat(download.readToEnd()).doesNotContain(CLEAN_END);
            Reply refused = poll.read();
            assertThat(refused.status()).isEqualTo(503);
            assertThat(refused.header("Retry-After")).isNotNull();
            // The connections are still open, and hold nothing of the old version.
            wabi.awaitOutput("Undeployed /drained");
            eventually(() -> assertThat(wabi.console("web:leaks")).doesNotContain("/drained"));
        }
        assertThat(wabi.output()).doesNotContain("still running");
    }

    @Test
    void aStreamDoesNotKeepHeldRequestsWaitingForTheWholeDrain() {
        Wabi patient = Wabi.sharedServlet4();
        patient.write("etc/apps/async-first.properties", "stopFirst=true");
        patient.deploy("/async-first", app("1"));
        try (RawClient events = open(patient, "/async-first/do/events?name=a", null)) {
            events.readHead();
            CompletableFuture<?> swap = CompletableFuture.runAsync(() -> patient.deploy("/async-first", app("2")));
            String version = "";
            while (!version.equals("2 null") && !swap.isCompletedExceptionally()) {
                version = patient.get("/async-first/do/visit").ok();
            }
            assertThat(events.readLine()).isEqualTo("0");
            swap.join();
        }
    }

    @Test
    void pluginsDeclareSupportAndOneThatLeavesEndsItsStreams() {
        wabi.deploy("/host", app("1"));
        long plugin = wabi.installAndStart(Archive.bundle("test.streams")
                .classes(PluginStreams.class, Synchronous.class, Streams.class, Notes.class, Heard.class));
        wabi.awaitStatus("/host/plugin/open", 200);
        eventually(() ->
                assertThat(wabi.console("web:plugins")).contains("Synchronous").doesNotContain("starting"));
        assertThat(wabi.get("/host/do/poll?name=a").status()).isEqualTo(500);
        assertThat(wabi.output()).containsPattern("Synchronous, which is not declared async-supported");
        for (String command : List.of("update ", "stop ")) {
            wabi.awaitStatus("/host/plugin/open", 200);
            try (RawClient events = open(wabi, "/host/plugin/events?name=a", null)) {
                assertThat(events.readHead().status()).isEqualTo(200);
                wabi.console(command + plugin);
                assertThat(events.readLine()).isEqualTo("0");
            }
        }
        assertThat(wabi.get("/host/do/status").status()).isEqualTo(200);
    }

    @Test
    void aProbeWaitsForTheAnswer() {
        wabi.deploy("/probed", app("1"));

        Outcome outcome = wabi.tryDeploy("/probed", app("2", 418));
        assertThat(outcome.output()).contains("with 418");
        assertThat(wabi.get("/probed/do/visit").ok()).isEqualTo("1 null");
        wabi.write("etc/apps/probed.properties", "probePath=/do/events?name=probe");
        wabi.deploy("/probed", app("3"));
    }

    @Test
    void probationHearsOfAnswersThatComeLater() {
        wabi.deploy("/trial", app("1"));
        for (int i = 0; i < 10; i++) {
            wabi.get("/trial/do/status").ok();
        }
        wabi.deploy("/trial", app("2", 500));
        assertThat(wabi.get("/trial/do/status").status()).isEqualTo(500);
        wabi.awaitStatus("/trial/do/status", 200);
    }

    @Test
    void sessionChangesReachRedisWhileTheStreamIsOpenAndAStopEndsItCleanly() {
        try (RedisServer redis = RedisServer.with();
                Wabi node = Wabi.launch()
                        .options("--servlet-api", "4.0", "--sessions", redis.url())
                        .set("http.drainSeconds", 1)
                        .deploy("app.war", app("1").declare("<distributable/>"))
                        .start();
                RawClient events = open(node, "/app/do/events?name=a&value=before-the-wait", null)) {
            events.readHead();
            eventually(() -> assertThat(redis.storedText()).contains("before-the-wait"));
            node.get("/app/do/set?name=a&value=during-the-wait").ok();
            assertThat(redis.storedText()).contains("during-the-wait");
            assertThat(node.stop()).isZero();
            assertThat(events.readToEnd()).isEqualTo(CLEAN_END);
            assertThat(node.output()).doesNotContain("still running");
        }
    }

    /** @param visitor null for a request without a session */
    private static RawClient open(Wabi server, String target, Visitor visitor) {
        String cookie = visitor == null ? "" : "Cookie: JSESSIONID=" + visitor.cookie("JSESSIONID") + "\r\n";
        return server.connect().send("GET " + target + " HTTP/1.1\r\nHost: h\r\n" + cookie + "\r\n");
    }
}
