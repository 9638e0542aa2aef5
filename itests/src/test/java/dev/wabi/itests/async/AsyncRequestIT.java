package dev.wabi.itests.async;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import javax.servlet.DispatcherType;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays {@link Scenarios}, and compares what the client and the app see with {@code answers.txt}. */
class AsyncRequestIT {
    static Archive bare() {
        return Parts.war()
                .classes(Scenarios.class, Back.class)
                .file("META-INF/context.xml", "<Context crossContext='true'/>")
                .file("WEB-INF/file.txt", "a file")
                .declare(Parts.servlet("run", Scenarios.class, true, "/run/*")
                        + Parts.servlet("sync", Scenarios.class, false, "/sync/*")
                        + Parts.servlet("filtered", Scenarios.class, true, "/filtered/*")
                        + Parts.servlet("show", Scenarios.Show.class, false, "/show")
                        + Parts.servlet("back", Back.class, true, "/back")
                        + Parts.servlet("fail", Scenarios.Fail.class, true, "/fail")
                        + Parts.filter("sync filter", Scenarios.Passed.class, false, "/filtered/*", "REQUEST")
                        + Parts.filter("ASYNC filter", Scenarios.Passed.class, true, "/show", "ASYNC"));
    }

    static Archive withErrorPage() {
        return bare().declare(Parts.servlet("error", Scenarios.ErrorPage.class, true, "/error")
                + "<error-page><location>/error</location></error-page>");
    }

    @BeforeAll
    static void deploy() {
        Wabi.sharedServlet4().deploy("/async-bare", bare());
        Wabi.sharedServlet4().deploy("/async", withErrorPage());
    }

    /** Each is a target, the response, and the app's notes, on three lines. */
    static Stream<String> answers() throws IOException {
        try (InputStream in = AsyncRequestIT.class.getResourceAsStream("answers.txt")) {
            return Stream.of(new String(in.readAllBytes(), UTF_8)
                    .replaceAll("(?m)^#.*\n", "")
                    .strip()
                    .split("\n\n+"));
        }
    }

    @ParameterizedTest
    @MethodSource("answers")
    void answersAsExpected(String expected) {
        assertThat(observe(
                        Wabi.sharedServlet4().port(),
                        expected.lines().findFirst().orElseThrow()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"//async", "/async/../async", "/%61sync/../async", "/;x/async;y", "/other/../async"})
    void aDispatchWithoutAPathStaysAtItsPathHoweverTheContextPathIsSpelt(String contextPath) {
        try (RawClient client = Wabi.sharedServlet4().connect()) {
            assertThat(client.get(contextPath + "/back").ok()).startsWith("ASYNC /async/back?");
        }
    }

    @Test
    void aRedirectOutlastsTheTimeout() {
        assertThat(Wabi.sharedServlet4().get("/async/back?redirect").status()).isEqualTo(302);
    }

    /** Dispatches to itself, or redirects and forgets to complete. */
    public static class Back extends Scenarios.Show {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (request.getDispatcherType() == DispatcherType.ASYNC) {
                super.service(request, response);
            } else if (request.getParameter("redirect") != null) {
                request.startAsync().setTimeout(50);
                response.sendRedirect("/elsewhere");
            } else {
                request.startAsync().dispatch();
            }
        }
    }

    static String observe(int port, String target) {
        String id = Long.toString(System.nanoTime());
        String response;
        try (RawClient client = new RawClient(port)) {
            client.send("GET " + target + " HTTP/1.1\r\nHost: localhost\r\nX-Case: " + id + "\r\n\r\n");
            Reply reply = client.read();
            response = reply.status() + " " + reply.body().replaceFirst("(?is)<!doctype.*", "(the container's page)");
        } catch (RuntimeException cutOff) {
            response = "cut off";
        }
        try (RawClient client = new RawClient(port)) {
            String app = target.substring(0, target.indexOf('/', 1));
            return target + "\n  " + response.strip() + "\n  "
                    + client.get(app + "/notes?case=" + id).ok();
        }
    }
}
