package dev.wabi.itests.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SRV.4 and SRV.3. */
class RequestIT {
    private static final Wabi WABI = Wabi.shared();
    private static final String FORM = "application/x-www-form-urlencoded";

    public static class Reads extends Cases {
        public Object ends(HttpServletRequest request, HttpServletResponse response) {
            return request.getRemoteAddr() + ":" + request.getRemotePort() + " " + request.getLocalAddr() + ":"
                    + request.getLocalPort() + " " + request.getLocalName();
        }

        public Object server(HttpServletRequest request, HttpServletResponse response) {
            return request.getServerName() + " " + request.getServerPort() + " " + request.getRequestURL();
        }

        public Object x(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (request.getHeader("X-Encoding") != null) {
                request.setCharacterEncoding(request.getHeader("X-Encoding"));
            }
            return Arrays.toString(request.getParameterValues("x")) + " " + request.getCharacterEncoding() + " "
                    + request.getInputStream().readAllBytes().length;
        }

        public Object bodyFirst(HttpServletRequest request, HttpServletResponse response) throws IOException {
            BufferedReader reader = request.getReader();
            return request.getParameter("x") + " " + reader.readLine() + " " + outcome(request::getInputStream);
        }

        @SuppressWarnings("unchecked")
        public Object headers(HttpServletRequest request, HttpServletResponse response) {
            return Collections.list(request.getHeaders("x-many")) + " " + request.getIntHeader("X-Absent") + " "
                    + outcome(() -> request.getIntHeader("X-Many")) + " " + request.getDateHeader("X-Date") + " "
                    + outcome(() -> request.getDateHeader("X-Many")) + " " + Collections.list(request.getLocales())
                    + " "
                    + Stream.of(request.getCookies())
                            .map(cookie -> cookie.getName() + ":" + cookie.getValue())
                            .toList();
        }

        @SuppressWarnings("unchecked")
        public Object misuse(HttpServletRequest request, HttpServletResponse response) {
            return outcome(() -> request.getParameterMap().put("a", new String[0])) + " "
                    + outcome(() -> {
                        request.setCharacterEncoding("no-such");
                        return null;
                    })
                    + " " + request.getCookies() + " " + request.getContentLength();
        }

        public Object resources(HttpServletRequest request, HttpServletResponse response) throws IOException {
            ServletContext context = getServletContext();
            try (InputStream page = context.getResourceAsStream("/dir/page.jsp")) {
                return new String(page.readAllBytes(), UTF_8) + " " + context.getResourcePaths("/dir") + " "
                        + context.getResource("/../x") + " " + context.getResource("/absent") + " "
                        + outcome(() -> context.getResource("dir")) + " " + context.getResourcePaths("/absent/") + " "
                        + context.getRealPath("/../x") + " " + new File(context.getRealPath("/") + "dir").isDirectory();
            }
        }

        public Object slashless(HttpServletRequest request, HttpServletResponse response) throws IOException {
            ServletContext context = getServletContext();
            try (InputStream page = context.getResourceAsStream("dir/page.jsp")) {
                return new String(page.readAllBytes(), UTF_8) + " " + context.getResourceAsStream("../x") + " "
                        + context.getResourceAsStream("");
            }
        }

        public Object context(HttpServletRequest request, HttpServletResponse response) {
            ServletContext context = getServletContext();
            return context.getMajorVersion() + "." + context.getMinorVersion() + " "
                    + context.getInitParameter("colour") + " " + context.getMimeType("A.GIF") + " "
                    + (context.getContext("/request/x") == context) + " " + context.getContext("/other") + " "
                    + ((File) context.getAttribute("javax.servlet.context.tempdir")).isDirectory();
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/request",
                Fixtures.war()
                        .servlet(Reads.class, "/*")
                        .declare(Fixtures.param("context-param", "colour", "indigo"))
                        .file("dir/page.jsp", "<%= 1 %>")
                        .file("dir/sub/a", "a"));
    }

    @Test
    void tellsBothEndsOfTheConnection() {
        try (RawClient client = WABI.connect()) {
            assertThat(client.get("/request/ends").ok())
                    .isEqualTo("127.0.0.1:" + client.socket().getLocalPort() + " 127.0.0.1:" + WABI.port() + " "
                            + new InetSocketAddress("127.0.0.1", 0).getHostName());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "shop.example:81,shop.example 81 http://shop.example:81",
        "shop.example,shop.example 80 http://shop.example",
        "[::1]:82,[::1] 82 http://[::1]:82"
    })
    void serverNameAndPortComeFromTheHostHeader(String host, String seen) {
        try (RawClient client = WABI.connect()) {
            assertThat(client.send("GET /request/server?q HTTP/1.1\r\nHost: " + host + "\r\n\r\n")
                            .read()
                            .ok())
                    .isEqualTo(seen + "/request/server");
        }
    }

    @Test
    void queryParametersComeBeforeThoseOfAPostedForm() {
        assertThat(WABI.visitor().post("/request/x?x=%C3%A9", "x=%E9&x=a+b").ok())
                .isEqualTo("[é, é, a b] null 0");
        assertThat(send("PUT", "x=1", "Content-Type", FORM).ok()).isEqualTo("null null 3");
        assertThat(send("POST", "x=1", "Content-Type", "text/plain").ok()).isEqualTo("null null 3");
    }

    @Test
    void aFormIsReadInTheEncodingThatClientOrAppNames() {
        assertThat(send("POST", "x=%C3%A9", "Content-Type", FORM + "; charset=UTF-8")
                        .ok())
                .isEqualTo("[é] UTF-8 0");
        assertThat(send("POST", "x=%E6", "Content-Type", FORM + "; charset=UTF-8", "X-Encoding", "windows-1251")
                        .ok())
                .isEqualTo("[ж] windows-1251 0");
    }

    @Test
    void whoeverTakesTheBodyFirstKeepsIt() {
        assertThat(WABI.visitor().post("/request/bodyFirst", "x=1").ok()).isEqualTo("null x=1 IllegalStateException");
    }

    @Test
    void readsHeadersLocalesAndCookies() {
        assertThat(WABI.get(
                                "/request/headers",
                                "X-Many",
                                "a",
                                "X-Many",
                                "b",
                                "X-Date",
                                "Thu, 01 Jan 1970 00:00:01 GMT",
                                "Accept-Language",
                                "fr;q=0.5, de-CH",
                                "Cookie",
                                "a=1; b=\"x y\"")
                        .ok())
                .isEqualTo("[a, b] -1 NumberFormatException 1000 IllegalArgumentException [de_CH, fr] [a:1, b:x y]");
    }

    @Test
    void misuseIsReportedAsTheApiSays() {
        try (RawClient client = WABI.connect()) {
            assertThat(client.get("/request/misuse").ok())
                    .isEqualTo("UnsupportedOperationException UnsupportedEncodingException null -1");
        }
    }

    @Test
    void getResourceGivesTheSourceAndNothingOutsideTheApp() {
        assertThat(WABI.get("/request/resources").ok())
                .isEqualTo("<%= 1 %> [/dir/page.jsp, /dir/sub/] null null MalformedURLException null null true");
    }

    @Test
    void getResourceAsStreamNeedsNoLeadingSlash() {
        assertThat(WABI.get("/request/slashless").ok()).isEqualTo("<%= 1 %> null null");
    }

    @Test
    void theContextDescribesItselfAndHidesOtherApps() {
        assertThat(WABI.get("/request/context").ok())
                .isEqualTo(Launch.USUAL_LEVEL + " indigo image/gif true null true");
    }

    @Test
    void aFormPastALimitIsRefusedWithoutBeingRead() {
        try (RawClient client = WABI.connect()) {
            Reply reply = client.send("POST /request/x HTTP/1.1\r\nHost: a\r\nContent-Type: " + FORM
                            + "\r\nContent-Length: 2097153\r\n\r\n")
                    .read();
            assertThat(reply.status()).isEqualTo(413);
            assertThat(reply.body()).contains("larger than 2097152 bytes");
        }
        assertThat(WABI.visitor().post("/request/x", "y=&".repeat(10_000)).status())
                .isEqualTo(200);
        assertThat(WABI.visitor().post("/request/x", "y=&".repeat(10_001)).status())
                .isEqualTo(400);
    }

    @Test
    void traceIsOffAndOptionsStarIsAnswered() {
        assertThat(send("TRACE", "", "X-Secret", "a").status()).isEqualTo(405);
        try (RawClient client = WABI.connect()) {
            assertThat(client.send("OPTIONS * HTTP/1.1\r\nHost: a\r\n\r\n")
                            .read()
                            .header("Allow"))
                    .contains("GET");
        }
    }

    private static Reply send(String method, String body, String... headers) {
        return WABI.visitor().send(method, "/request/x", body.getBytes(UTF_8), headers);
    }
}
