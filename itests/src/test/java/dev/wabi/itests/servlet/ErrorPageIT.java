package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.errorPage;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SRV.9.9. */
class ErrorPageIT {
    private static final Wabi WABI = Wabi.shared();

    public static class Custom extends Exception {
        Custom() {
            super("custom");
        }
    }

    public static class Failures extends Cases {
        public void send(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setHeader("X-Kept", "yes");
            response.setHeader("Content-Encoding", "gzip");
            response.getOutputStream().print("dropped");
            response.sendError(Integer.parseInt(request.getParameter("status")), "<b>why</b>");
            response.getOutputStream().print("dropped");
            response.getOutputStream().close();
        }

        public void encoded(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("text/csv;charset=" + request.getParameter("charset"));
            response.sendError(410);
        }

        public void page(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("text/html");
            response.getWriter().print("page");
        }

        public Object set(HttpServletRequest request, HttpServletResponse response) {
            response.setStatus(409);
            return "own body";
        }

        public void wrapped(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            ServletException once = new ServletException("outer", new Custom());
            throw request.getParameter("twice") == null ? once : new ServletException("outer", once);
        }

        public void reported(HttpServletRequest request, HttpServletResponse response) throws IOException {
            request.setAttribute("javax.servlet.error.exception", new Custom());
            response.sendError(500);
        }

        public void unchanged(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setHeader("ETag", "\"1\"");
            response.sendError(304);
        }

        public void subclass(HttpServletRequest request, HttpServletResponse response) {
            throw new NumberFormatException("not a number");
        }

        public void other(HttpServletRequest request, HttpServletResponse response) {
            throw new IllegalStateException("internal detail");
        }

        public void late(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print("half");
            response.flushBuffer();
            throw new IOException("too late");
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/pages",
                Fixtures.war()
                        .classes(Custom.class)
                        .servlet(Failures.class, "/do/*")
                        .declare(echo("page", "/WEB-INF/page/*")
                                + errorPage(409, "/WEB-INF/page/409")
                                + errorPage(500, "/WEB-INF/page/500")
                                + errorPage(404, "/404.html")
                                + errorPage(410, "/do/page")
                                + errorPage(403, "/gone.html")
                                + errorPage(402, "/do/other"))
                        .declare(errorPage(Custom.class, "/WEB-INF/page/custom")
                                + errorPage(IllegalArgumentException.class, "/WEB-INF/page/argument"))
                        .file("404.html", "nothing here"));
        WABI.deploy("/no-pages", Fixtures.war().classes(Custom.class).servlet(Failures.class, "/do/*"));
    }

    @Test
    void sendErrorShowsThePageOfItsStatus() {
        Reply reply = WABI.get("/pages/do/send?status=409");
        assertThat(reply.status()).isEqualTo(409);
        assertThat(reply.header("X-Kept")).isEqualTo("yes");
        assertThat(reply.header("Content-Encoding")).isNull();
        assertThat(reply.body()).doesNotContain("dropped");
        assertThat(seen(reply))
                .containsEntry("pathInfo", "/409")
                .containsEntry("error.status_code", "409")
                .containsEntry("error.message", "<b>why</b>")
                .containsEntry("error.request_uri", "/pages/do/send")
                .containsEntry("error.servlet_name", "Failures")
                .doesNotContainKey("error.exception");
    }

    @Test
    void anExceptionThatAFrameworkReportsWithSendErrorGetsItsPage() {
        assertThat(seen(WABI.get("/pages/do/reported"))).containsEntry("pathInfo", "/custom");
    }

    @Test
    void notModifiedBySendErrorKeepsItsValidator() {
        Reply reply = WABI.get("/pages/do/unchanged");
        assertThat(reply.status() + " " + reply.header("ETag")).isEqualTo("304 \"1\"");
    }

    @Test
    void aPageKeepsAUsableCharsetThatTheAppChose() {
        assertThat(WABI.get("/pages/do/encoded?charset=UTF-8").header("Content-Type"))
                .isEqualTo("text/html;charset=UTF-8");
        assertThat(WABI.get("/pages/do/encoded?charset=no-such").header("Content-Type"))
                .isEqualTo("text/html;charset=ISO-8859-1");
    }

    @Test
    void setStatusShowsNoPage() {
        assertThat(WABI.get("/pages/do/set").body()).isEqualTo("own body");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/pages/do/wrapped", "/pages/do/wrapped?twice"})
    void anExceptionIsFoundInsideServletExceptions(String target) {
        Reply reply = WABI.get(target);
        assertThat(reply.status()).isEqualTo(500);
        assertThat(seen(reply))
                .containsEntry("pathInfo", "/custom")
                .containsEntry("error.exception", Custom.class.getName() + ": custom")
                .containsEntry("error.exception_type", Custom.class.toString())
                .containsEntry("error.message", "outer")
                .containsEntry("error.status_code", "500");
    }

    @Test
    void theClosestSuperclassWinsAndThePageFor500TakesTheRest() {
        assertThat(seen(WABI.get("/pages/do/subclass"))).containsEntry("pathInfo", "/argument");
        assertThat(seen(WABI.get("/pages/do/other")))
                .containsEntry("pathInfo", "/500")
                .containsEntry("error.exception", "java.lang.IllegalStateException: internal detail");
    }

    @Test
    void aStaticPageKeepsTheStatusWhateverTheMethodAndConditions() {
        Reply reply = WABI.visitor()
                .send("DELETE", "/pages/do/send?status=404", null, "If-None-Match", "*", "Range", "bytes=0-1");
        assertThat(reply.status()).isEqualTo(404);
        assertThat(reply.body()).isEqualTo("nothing here");
    }

    @ParameterizedTest
    @ValueSource(ints = {402, 403})
    void aBrokenOrMissingPageLeavesTheFirstError(int status) {
        Reply reply = WABI.get("/pages/do/send?status=" + status);
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.body()).contains("<h1>" + status);
    }

    @Test
    void theContainersPageEscapesItsMessageAndShowsNoException() {
        assertThat(WABI.get("/no-pages/do/send?status=400").body()).contains("&lt;b&gt;why&lt;/b&gt;");
        assertThat(WABI.get("/nowhere%3Cscript%3E").body()).contains("&lt;script&gt;");
        assertThat(WABI.get("/no-pages/do/other").body())
                .contains("500")
                .doesNotContain("internal detail", "Exception");
    }

    @Test
    void anExceptionAfterTheCommitBreaksTheResponseOff() {
        try (RawClient client = WABI.connect()) {
            assertThat(client.send("GET /pages/do/late HTTP/1.1\r\nHost: a\r\n\r\n")
                            .readToEnd())
                    .contains("chunked", "half")
                    .doesNotEndWith("0\r\n\r\n");
        }
    }
}
