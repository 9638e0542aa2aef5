package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitEntered;
import static dev.wabi.itests.deploy.Apps.awaitListed;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.inBackground;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.open;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A version that starts and then fails does not stay. */
class ProbationIT {
    private static Wabi server;

    /** Fails every request if the app is {@code broken}, and in any version those that ask for it. */
    public static class Failing implements Filter {
        private boolean broken;

        @Override
        public void init(FilterConfig config) {
            broken = Boolean.parseBoolean(config.getServletContext().getInitParameter("broken"));
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            HttpServletRequest http = (HttpServletRequest) request;
            http.getSession(false);
            String sent = http.getParameter("mood") + http.getHeader("X-Mood") + http.getHeader("Cookie");
            if ((broken && !http.getRequestURI().endsWith(".txt")) || sent.contains("bad")) {
                ((HttpServletResponse) response).sendError(500);
            } else {
                chain.doFilter(request, response);
            }
        }

        @Override
        public void destroy() {}
    }

    @BeforeAll
    static void start() {
        server = Wabi.launch()
                .options("--admin-port", "0")
                .set("deploy.probationSeconds", 600)
                .set("deploy.probeSeconds", 0)
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aVersionThatAnswers500IsRolledBackWithTheSessionsAndStaysAway() {
        server.drop("shop.war", app("1"));
        awaitVersion(server, "/shop", "1");
        AtomicBoolean over = new AtomicBoolean();
        CountDownLatch warm = new CountDownLatch(4);
        List<CompletableFuture<Integer>> failures = IntStream.range(0, 4)
                .mapToObj(i -> inBackground(() -> countUntil(over, warm)))
                .toList();
        Unchecked.run(warm::await);

        server.drop("shop.war", app("2", "broken", true));
        awaitListed(server, "/shop", "DEPLOYED", "#2 was rolled back", "GET /shop/probe/count");
        over.set(true);
        assertThat(failures.stream().mapToInt(CompletableFuture::join).sum()).isBetween(5, 25);
        assertVersion(server, "/shop", "1");
        assertThat(server.output()).contains("Version #2 of /shop is rolled back");
        Matcher admin = Pattern.compile("Health and metrics on (\\S+)").matcher(server.output());
        assertThat(admin.find()).isTrue();
        assertThat(new Visitor(() -> admin.group(1)).get("/metrics").ok())
                .contains("wabi_rollbacks_total{app=\"/shop\",reason=\"answered_500\"} 1");

        server.restart();
        assertVersion(server, "/shop", "1");
        assertThat(listed(server, "/shop")).contains("rolled back");
    }

    @Test
    void aRollbackThatACrashCutsShortIsFinishedAtTheNextStart() throws IOException {
        Path gate = newFile();
        open(gate);
        server.deploy("/cut", scripted(app("1"), "gate", gate));
        ask("/cut", 20, 200);
        server.deploy("/cut", app("2", "broken", true));
        Files.delete(gate);
        Files.delete(Path.of(gate + ".entered"));
        ask("/cut", 5, 500);
        awaitEntered(gate);
        server.kill();
        open(gate);
        server.start();

        assertVersion(server, "/cut", "1");
        assertThat(listed(server, "/cut")).contains("#2 was rolled back");
    }

    @Test
    void aVisitorCannotForceARollback() {
        server.deploy("/firm", app("1"));
        String form = "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 8\r\n\r\n";
        try (RawClient client = server.connect()) {
            for (String mood : List.of("ok!", "bad")) {
                for (int i = 0; i < 30; i++) {
                    for (String request : List.of(
                            "GET /firm/version.txt?mood=" + mood + " HTTP/1.1\r\nHost: a\r\n\r\n",
                            "GET /firm/version.txt HTTP/1.1\r\nHost: a\r\nCookie: mood=" + mood + "\r\n\r\n",
                            "GET /firm/version.txt HTTP/1.1\r\nHost: a\r\n"
                                    + (mood.equals("bad") ? "X-Mood: bad\r\n" : "") + "\r\n",
                            "POST /firm/version.txt HTTP/1.1\r\nHost: a\r\n" + form + "mood=" + mood)) {
                        try (RawClient other = server.connect()) {
                            assertThat(other.send(request).read().status()).isEqualTo(mood.equals("bad") ? 500 : 200);
                        }
                    }
                }
                if (mood.equals("ok!")) {
                    server.deploy("/firm", app("2"));
                }
            }
            assertThat(client.get("/firm/version.txt").body()).isEqualTo("2");
        }
        assertThat(server.console("web:info /firm"))
                .containsPattern("Probation +until")
                .doesNotContain("rolled back");
    }

    @Test
    void aVersionThatFailsEveryRequestGoesAlthoughNoneIsAskedTwice() {
        server.deploy("/varied", app("1"));
        IntStream.range(0, 20)
                .forEach(i -> server.get("/varied/probe/version?old=" + i).ok());
        server.deploy("/varied", app("2", "broken", true));
        for (int i = 0; i < 5; i++) {
            assertThat(server.get("/varied/probe/version?new=" + i).status()).isEqualTo(500);
        }
        awaitListed(server, "/varied", "DEPLOYED", "#2 was rolled back");
        assertVersion(server, "/varied", "1");
    }

    @Test
    void aVersionThatHasGotNothingButBadInputStays() {
        server.deploy("/pestered", app("1"));
        ask("/pestered", 20, 200);
        Path good = app("2", "wabi.probationSeconds", 2).toFile();
        CompletableFuture<Outcome> build =
                inBackground(() -> server.exec("web:deploy --wait '" + good + "' /pestered"));
        while (!build.isDone()) {
            assertThat(server.get("/pestered/probe/version?mood=bad").status()).isEqualTo(500);
            LockSupport.parkNanos(10_000_000);
        }
        assertThat(build.join().status()).isZero();
        assertVersion(server, "/pestered", "2");
    }

    @Test
    void anAppCanTurnProbationOff() {
        server.deploy("/migrating", app("1"));
        ask("/migrating", 20, 200);
        server.console("web:deploy --wait '"
                + app("2", "broken", true, "wabi.probationSeconds", 0).toFile() + "' /migrating");
        ask("/migrating", 30, 500);
        assertThat(server.get("/migrating/version.txt").ok()).isEqualTo("2");
    }

    @Test
    void aBuildCanWaitForTheEndOfProbation() {
        server.deploy("/built", app("1"));
        String passed = server.console(
                "web:deploy --wait '" + app("2", "wabi.probationSeconds", 1).toFile() + "' /built");
        assertThat(passed).contains("Deployed /built");
        assertThat(server.console("web:info /built")).doesNotContainPattern("Probation +until");
        ask("/built", 20, 200);

        Path broken = app("3", "broken", true, "wabi.probationFailures", 8).toFile();
        CompletableFuture<Outcome> build = inBackground(() -> server.exec("web:deploy --wait '" + broken + "' /built"));
        Project.eventually(
                () -> assertThat(server.get("/built/version.txt").body()).isEqualTo("3"));
        ask("/built", 8, 500);
        assertThat(build.join().status()).isNotZero();
        assertThat(build.join().output()).contains("#3 was rolled back", "8 requests");
        assertVersion(server, "/built", "2");
    }

    @Test
    void aVersionThatFailsItsProbeGetsNoVisitor() {
        server.deploy("/probed", app("1", "wabi.probePath", "/probe/version?q=1"));
        try (Crowd crowd = new Crowd(server, "/probed")) {
            Outcome outcome = server.tryDeploy("/probed", app("2", "broken", true, "wabi.probePath", "/probe/version"));
            assertThat(outcome.output()).contains("It answered GET /probe/version with 500");
            assertThat(server.tryDeploy("/probed", app("3", "wabi.probePath", "health"))
                            .output())
                    .contains("must start with a slash");
            crowd.awaitProgress();
            assertVersion(server, "/probed", "1");
            server.deploy("/probed", app("4", "wabi.probePath", "/probe/count"));
        }
        assertVersion(server, "/probed", "4");
    }

    /** Counts in a session of its own, and returns how often it got 500. No count may be lost. */
    private static int countUntil(AtomicBoolean over, CountDownLatch warm) {
        Visitor visitor = server.visitor();
        int failures = 0;
        for (int count = 1, after = 0; after < 2; after += over.get() ? 1 : 0) {
            Reply reply = visitor.get("/shop/probe/count");
            if (reply.status() == 500) {
                failures++;
            } else {
                assertThat(reply.ok()).isEqualTo(Integer.toString(count++));
            }
            if (count == 4) {
                warm.countDown();
            }
            // Four visitors make 50 requests a second.
            LockSupport.parkNanos(80_000_000);
        }
        return failures;
    }

    private static void ask(String contextPath, int times, int status) {
        Visitor visitor = server.visitor();
        for (int i = 0; i < times; i++) {
            assertThat(visitor.get(contextPath + "/probe/version").status()).isEqualTo(status);
        }
    }

    private static Archive app(String version, Object... parameters) {
        Archive app = war(version).filter(Failing.class, "/*");
        for (int i = 0; i < parameters.length; i += 2) {
            app.declare("<context-param><param-name>" + parameters[i] + "</param-name><param-value>" + parameters[i + 1]
                    + "</param-value></context-param>");
        }
        return app;
    }
}
