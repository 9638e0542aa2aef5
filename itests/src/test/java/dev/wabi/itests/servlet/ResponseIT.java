package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.stream.Stream;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SRV.5. */
class ResponseIT {
    private static final Wabi WABI = Wabi.shared();

    public static class Writes extends Cases {
        public void buffer(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setBufferSize(20_000);
            PrintWriter out = response.getWriter();
            out.print("a".repeat(response.getBufferSize() - 1));
            boolean before = response.isCommitted();
            out.print("aa");
            response.setHeader("X-Late", "yes");
            out.print(" " + before + " " + response.isCommitted() + " "
                    + outcome(() -> {
                        response.resetBuffer();
                        return null;
                    })
                    + " " + outcome(response::getOutputStream));
        }

        public void reset(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setStatus(201);
            response.setHeader("X-Early", "yes");
            request.getSession();
            response.getWriter().print("dropped");
            if (request.getParameter("all") != null) {
                response.reset();
            } else {
                response.resetBuffer();
            }
            response.getWriter().print("kept");
        }

        public void length(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentLength(4);
            response.getOutputStream().print("ab");
            response.getOutputStream().print("cdef");
            response.setStatus(500);
        }

        /** Takes the steps that the path lists, such as {@code /charset/locale:ja/writer}. */
        public void charset(HttpServletRequest request, HttpServletResponse response) throws IOException {
            for (String step : request.getPathInfo().split("/")) {
                String value = step.substring(step.indexOf(':') + 1);
                switch (step.split(":")[0]) {
                    case "type" ->
                        response.setContentType(value.equals("type") ? "text/plain" : "text/plain; charset=" + value);
                    case "encoding" -> response.setCharacterEncoding(value);
                    case "locale" -> response.setLocale(Locale.forLanguageTag(value));
                    case "writer" -> response.getWriter().print("é表");
                    default -> response.setHeader("X-Step", step);
                }
            }
            response.setHeader("X-Type", response.getContentType());
        }

        public void halves(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("text/plain;charset=" + request.getParameter("charset"));
            for (char half : "a😀b".toCharArray()) {
                response.getWriter().write(half);
            }
        }

        public void redirect(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print("dropped");
            response.sendRedirect(request.getParameter("to"));
            response.getWriter().print("dropped");
        }

        public void headers(HttpServletRequest request, HttpServletResponse response) {
            response.addHeader("X-One", "a");
            response.setIntHeader("x-one", 1);
            response.addDateHeader("X-Two", 0);
            response.addHeader("X-Two", String.valueOf(response.containsHeader("X-ONE")));
            Cookie cookie = new Cookie("a", "b c");
            cookie.setPath("/p");
            response.addCookie(cookie);
        }

        public Object links(HttpServletRequest request, HttpServletResponse response) {
            String id = request.getSession().getId();
            return Stream.of("a?b", "/response/a#b", "/elsewhere", "http://other.example/response/a")
                    .map(url -> response.encodeURL(url).replace(id, "ID"))
                    .toList();
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/response",
                Fixtures.war()
                        .servlet(Writes.class, "/do/*")
                        .declare(tag(
                                "locale-encoding-mapping-list",
                                tag("locale-encoding-mapping", tag("locale", "ja") + tag("encoding", "Shift_JIS")))));
    }

    @Test
    void aFullBufferCommitsTheResponse() {
        Reply reply = WABI.get("/response/do/buffer");
        assertThat(reply.ok())
                .isEqualTo("a".repeat(20_001) + " false true IllegalStateException IllegalStateException");
        assertThat(reply.header("X-Late")).isNull();
    }

    @Test
    void resetBufferKeepsTheHeadAndResetKeepsOnlyTheSessionCookie() {
        Reply buffer = WABI.get("/response/do/reset");
        assertThat(buffer.status() + " " + buffer.header("X-Early") + " " + buffer.body())
                .isEqualTo("201 yes kept");
        Reply all = WABI.get("/response/do/reset?all");
        assertThat(all.status() + " " + all.header("X-Early") + " " + all.body())
                .isEqualTo("200 null kept");
        assertThat(all.header("Set-Cookie")).matches("JSESSIONID=\\S+; Path=/response; HttpOnly; SameSite=Lax");
    }

    @Test
    void theDeclaredLengthEndsTheResponse() {
        try (RawClient client = WABI.connect()) {
            assertThat(client.get("/response/do/length").ok()).isEqualTo("abcd");
            assertThat(client.get("/response/do/length").ok()).isEqualTo("abcd");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "type,text/plain,''",
        "encoding:UTF-8,,''",
        "type/writer,text/plain;charset=ISO-8859-1,é?",
        "type:UTF-8/writer,text/plain;charset=UTF-8,é表",
        "encoding:UTF-8/type/writer,text/plain;charset=UTF-8,é表",
        "type/writer/type:UTF-8/encoding:UTF-8/locale:ja,text/plain;charset=ISO-8859-1,é?",
        "locale:ja-JP/type/writer,text/plain;charset=Shift_JIS,?表",
        "type:UTF-8/locale:ja/writer,text/plain;charset=UTF-8,é表",
        "locale:ja/encoding:UTF-8/type/writer,text/plain;charset=UTF-8,é表"
    })
    void typeEncodingAndLocaleSettleTheCharset(String steps, String type, String body) {
        Reply reply = WABI.get("/response/do/charset/" + steps);
        assertThat(reply.header("Content-Type")).isEqualTo(type);
        assertThat(reply.header("X-Type")).isEqualTo(type);
        assertThat(reply.ok()).isEqualTo(body);
    }

    @Test
    void theLocaleIsNamed() {
        assertThat(WABI.get("/response/do/charset/locale:de-CH").header("Content-Language"))
                .isEqualTo("de-CH");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "GB18030"})
    void aCharacterMayBeWrittenInHalves(String charset) {
        assertThat(WABI.get("/response/do/halves?charset=" + charset).bytes())
                .isEqualTo("a😀b".getBytes(Charset.forName(charset)));
    }

    @ParameterizedTest
    @CsvSource({"next,/response/do/next", "../up,/response/up", "/top,/top"})
    void aRedirectIs302ToAnAbsoluteUrl(String location, String path) {
        Reply reply = WABI.get("/response/do/redirect?to=" + location);
        assertThat(reply.status()).isEqualTo(302);
        assertThat(reply.header("Location")).isEqualTo(WABI.url(path));
        assertThat(reply.body()).isEmpty();
    }

    @Test
    void headersAreReplacedOrAddedWhateverTheirCase() {
        Reply reply = WABI.get("/response/do/headers");
        assertThat(reply.headers("X-One")).containsExactly("1");
        assertThat(reply.headers("X-Two")).containsExactly("Thu, 01 Jan 1970 00:00:00 GMT", "true");
        assertThat(reply.header("Set-Cookie")).isEqualTo("a=\"b c\"; Path=/p");
        assertThat(reply.header("Content-Type")).isNull();
    }

    @Test
    void saysWhatItIsPoweredBy() {
        assertThat(WABI.get("/response/do/headers").headers("X-Powered-By"))
                .containsExactly("Servlet/" + Launch.USUAL_LEVEL);
    }

    @Test
    void onlyLinksIntoTheAppCarryTheSessionIdAndOnlyUntilACookieComesBack() {
        Visitor visitor = WABI.visitor();
        assertThat(visitor.get("/response/do/links").ok())
                .isEqualTo(
                        "[a;jsessionid=ID?b, /response/a;jsessionid=ID#b, /elsewhere, http://other.example/response/a]");
        assertThat(visitor.get("/response/do/links").ok()).doesNotContain("jsessionid");
    }
}
