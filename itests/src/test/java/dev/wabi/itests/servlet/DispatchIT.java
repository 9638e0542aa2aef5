package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.relay;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Map;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpServletResponseWrapper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SRV.8. */
class DispatchIT {
    private static final Wabi WABI = Wabi.shared();

    public static class Dispatches extends Cases {
        public void around(HttpServletRequest request, HttpServletResponse response) throws Exception {
            response.getWriter().println("before");
            RequestDispatcher dispatcher = request.getRequestDispatcher(request.getParameter("to"));
            if (request.getParameter("forward") != null) {
                dispatcher.forward(request, response);
            } else {
                dispatcher.include(request, response);
            }
            response.setHeader("X-After", "yes");
            response.getWriter()
                    .print("after " + Arrays.toString(request.getParameterValues("x")) + " "
                            + request.getAttribute("javax.servlet.include.request_uri"));
        }

        public void meddle(HttpServletRequest request, HttpServletResponse response) throws Exception {
            response.setBufferSize(100_000);
            response.setStatus(418);
            response.sendError(404);
            response.sendRedirect("elsewhere");
            response.reset();
            response.addCookie(new Cookie("a", "b"));
            response.setContentLength(1);
            request.getSession();
        }

        public void status(HttpServletRequest request, HttpServletResponse response) {
            response.setStatus(418);
        }

        public void late(HttpServletRequest request, HttpServletResponse response) throws Exception {
            response.flushBuffer();
            response.getWriter().print(outcome(() -> {
                request.getRequestDispatcher("/echo").forward(request, response);
                return "forwarded";
            }));
        }

        public Object wrap(HttpServletRequest request, HttpServletResponse response) throws Exception {
            StringWriter captured = new StringWriter();
            HttpServletRequest wrapper = new HttpServletRequestWrapper(request);
            request.setAttribute("wrapper", wrapper);
            request.getRequestDispatcher("/do/identity").forward(wrapper, new HttpServletResponseWrapper(response) {
                @Override
                public PrintWriter getWriter() {
                    return new PrintWriter(captured);
                }
            });
            return "captured " + captured;
        }

        public Object identity(HttpServletRequest request, HttpServletResponse response) {
            return (request == request.getAttribute("wrapper")) + " " + request.getPathInfo();
        }

        public void madeUp(HttpServletRequest request, HttpServletResponse response) throws Exception {
            Object own = java.lang.reflect.Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {HttpServletRequest.class},
                    (proxy, method, arguments) -> method.invoke(request, arguments));
            getServletContext().getRequestDispatcher("/echo/a?x=1").forward((ServletRequest) own, response);
        }

        public Object unreachable(HttpServletRequest request, HttpServletResponse response) {
            return outcome(() -> getServletContext().getRequestDispatcher("echo")) + " "
                    + request.getRequestDispatcher("../../..") + " "
                    + getServletContext().getNamedDispatcher("nobody");
        }

        public Object caught(HttpServletRequest request, HttpServletResponse response) {
            return outcome(() -> {
                        request.getRequestDispatcher("/missing.txt").include(request, response);
                        return "included";
                    })
                    + " " + request.getPathInfo();
        }

        public void loop(HttpServletRequest request, HttpServletResponse response) throws Exception {
            request.getRequestDispatcher("loop").forward(request, response);
        }
    }

    public static class Composed extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            response.getOutputStream().print("ab");
            request.getRequestDispatcher("/text.txt").include(request, response);
            request.getRequestDispatcher("/do/status").include(request, response);
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/dispatch",
                Fixtures.war()
                        .servlet(Dispatches.class, "/do/*")
                        .servlet(Composed.class, "/composed")
                        .declare(echo("echo", "/echo/*", "*.do"))
                        .file("text.txt", "Grüße\n"));
    }

    @Test
    void aForwardShowsTheNewPathsAndKeepsTheOriginalOnesThroughFurtherForwards() {
        String target = relay("/dispatch/relay/a", "forward:/relay/b?x=b", "forward:/echo/c?x=c");
        assertThat(seen(WABI.get(target)))
                .containsEntry("uri", "/dispatch/echo/c")
                .containsEntry("servletPath", "/echo")
                .containsEntry("pathInfo", "/c")
                .containsEntry("query", "x=c")
                .containsEntry("x", "[c, b]")
                .containsEntry("forward.request_uri", "/dispatch/relay/a")
                .containsEntry("forward.context_path", "/dispatch")
                .containsEntry("forward.servlet_path", "/relay")
                .containsEntry("forward.path_info", "/a")
                .containsEntry("forward.query_string", target.split("\\?")[1]);
    }

    @Test
    void anIncludeKeepsThePathsAndShowsItsOwnAsAttributes() {
        assertThat(seen(WABI.get(relay("/dispatch/relay/a", "include:/relay/b?x=b", "include:/c.do"))))
                .containsEntry("uri", "/dispatch/relay/a")
                .containsEntry("pathInfo", "/a")
                .containsEntry("x", "[b]")
                .containsEntry("include.request_uri", "/dispatch/c.do")
                .containsEntry("include.context_path", "/dispatch")
                .containsEntry("include.servlet_path", "/c.do")
                .doesNotContainKeys("include.path_info", "include.query_string", "forward.request_uri");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward:#echo", "include:#echo"})
    void aNamedDispatchSetsNoAttributesAndKeepsThePaths(String step) {
        Map<String, String> seen = seen(WABI.get(relay("/dispatch/relay/a", step)));
        assertThat(seen).containsEntry("servlet", "echo").containsEntry("servletPath", "/relay");
        assertThat(seen.keySet()).noneMatch(name -> name.startsWith("forward.") || name.startsWith("include."));
    }

    @Test
    void anIncludeInsideAForwardSeesTheForwardsAttributesAndSetsNoHeader() {
        Reply reply = WABI.get(relay("/dispatch/relay/a", "forward:/relay/b", "include:/echo"));
        assertThat(seen(reply)).containsEntry("forward.path_info", "/a").containsEntry("pathInfo", "/b");
        assertThat(reply.header("X-Echo")).isNull();
    }

    @Test
    void aRelativePathStartsAtTheCurrentServlet() {
        assertThat(seen(WABI.get(relay("/dispatch/relay/a", "forward:../b%20c.do"))))
                .containsEntry("servletPath", "/b c.do");
        assertThat(seen(WABI.get(relay("/dispatch/relay/a", "include:/relay/x/y/z", "include:../../../w.do"))))
                .containsEntry("include.servlet_path", "/w.do");
        assertThat(seen(WABI.get(relay("/dispatch/relay", "forward:echo/b")))).containsEntry("uri", "/dispatch/echo/b");
    }

    @Test
    void aDispatchsParametersComeFirstAndEndWithIt() {
        Reply reply = WABI.get("/dispatch/do/around?x=outer&to=/echo%3Fx=inner");
        assertThat(reply.ok()).startsWith("before").contains("x=[inner, outer]").endsWith("after [outer] null");
        assertThat(reply.header("X-After")).isEqualTo("yes");
    }

    @Test
    void aForwardDropsWhatCameBeforeAndClosesTheResponse() {
        Reply reply = WABI.get("/dispatch/do/around?forward&to=/echo");
        assertThat(reply.ok()).startsWith("servlet=echo").doesNotContain("after");
        assertThat(reply.header("X-After")).isNull();
    }

    @Test
    void anIncludedServletChangesNothingButMayStartASession() {
        Reply reply = WABI.get("/dispatch/do/around?to=meddle");
        assertThat(reply.ok()).isEqualToIgnoringNewLines("beforeafter null null");
        assertThat(reply.headers("Set-Cookie")).singleElement().asString().startsWith("JSESSIONID=");
    }

    @Test
    void includesChangeNothingUnderHeadEither() {
        Reply head = WABI.visitor().send("HEAD", "/dispatch/composed", null);
        assertThat(head.status() + " " + head.header("Content-Length")).isEqualTo("200 10");
    }

    @Test
    void aFragmentIsNoPartOfThePath() {
        assertThat(seen(WABI.get(relay("/dispatch/relay", "forward:/a.do?x=1#top"))))
                .containsEntry("x", "[1]");
    }

    @Test
    void aFileIncludedThroughTheWriterKeepsItsBytes() {
        assertThat(WABI.get("/dispatch/do/around?to=/text.txt").ok()).contains("Grüße\nafter");
    }

    @Test
    void theTargetGetsTheVeryWrappersThatWerePassed() {
        assertThat(WABI.get("/dispatch/do/wrap").ok()).isEqualTo("captured true /identity");
    }

    @Test
    void aRequestThatTheAppMadeItselfCanBeForwarded() {
        assertThat(seen(WABI.get("/dispatch/do/madeUp?x=0")))
                .containsEntry("pathInfo", "/a")
                .containsEntry("x", "[1, 0]")
                .containsEntry("forward.path_info", "/madeUp");
    }

    @Test
    void misuseIsReportedAsTheApiSays() {
        assertThat(WABI.get("/dispatch/do/late").ok()).isEqualTo("IllegalStateException");
        assertThat(WABI.get("/dispatch/do/unreachable").ok()).isEqualTo("IllegalArgumentException null null");
        assertThat(WABI.get("/dispatch/do/caught").ok()).isEqualTo("FileNotFoundException /caught");
    }

    @Test
    void aLoopEndsAtTheDepthLimit() {
        assertThat(WABI.get("/dispatch/do/loop").status()).isEqualTo(500);
        WABI.awaitOutput("nest deeper than app.maxDispatchDepth (64)");
    }
}
