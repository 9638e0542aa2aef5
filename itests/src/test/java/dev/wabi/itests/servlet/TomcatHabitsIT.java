package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.param;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What apps lean on because Tomcat 9 does it. */
class TomcatHabitsIT {
    private static final Wabi WABI = Wabi.shared();

    public static class Cookies extends Cases {
        public Object copy(HttpServletRequest request, HttpServletResponse response) {
            Cookie copy = new Cookie("n", request.getCookies()[0].getValue());
            copy.setMaxAge(0);
            response.addCookie(copy);
            return copy.getValue();
        }
    }

    @BeforeAll
    static void deploy() {
        String name = tag("servlet-name", "default");
        WABI.deploy(
                "/habits",
                Fixtures.war()
                        .servlet(Cookies.class, "/cookies/*")
                        .file("outer.jsp", "before<jsp:include page='inner.jsp'/>after")
                        .file("inner.jsp", "<jsp:forward page='files/a.txt'/>")
                        .file("files/a.txt", "static")
                        .file("files/a&b.txt", "static")
                        .file("tie.jsp", "page")
                        .declare(echo("rival", "/tie.jsp", "/own.jsp"))
                        .declare(tag("jsp-config", tag("jsp-property-group", tag("url-pattern", "/tie.jsp"))))
                        .declare(tag(
                                "servlet",
                                name
                                        + tag("servlet-class", "org.apache.catalina.servlets.DefaultServlet")
                                        + param("init-param", "listings", "true")
                                        + param("init-param", "useAcceptRanges", "false")
                                        + param("init-param", "allowPostAsGet", "false")
                                        + param("init-param", "readonly", "false"))));
    }

    @Test
    void aCookiesValueIsUtf8AndItsDateIsNetscapes() {
        String value = "Jürgen中\u0105";
        String bytes = new String(value.getBytes(UTF_8), ISO_8859_1);
        try (RawClient client = WABI.connect()) {
            Reply reply = client.send("GET /habits/cookies/copy HTTP/1.1\r\nHost: a\r\nCookie: n=" + bytes + "\r\n\r\n")
                    .read();
            assertThat(reply.ok()).isEqualTo(value);
            assertThat(reply.header("Set-Cookie"))
                    .isEqualTo("n=" + bytes + "; Max-Age=0; Expires=Thu, 01-Jan-1970 00:00:10 GMT");
        }
    }

    @Test
    void aForwardInsideAnIncludeEndsTheResponse() {
        assertThat(WABI.get("/habits/outer.jsp").ok()).isEqualTo("static");
    }

    @Test
    void aPropertyGroupWinsATieThatTheUsualPatternLoses() {
        assertThat(WABI.get("/habits/tie.jsp").ok()).isEqualTo("page");
        assertThat(seen(WABI.get("/habits/own.jsp"))).containsEntry("servlet", "rival");
    }

    @Test
    void theDefaultServletListsFoldersOnRequest() {
        assertThat(WABI.get("/habits/files/").ok()).contains("<a href=\"/habits/files/a&amp;b.txt\">a&amp;b.txt</a>");
        assertThat(WABI.get("/habits/").ok()).contains("files/").doesNotContain("WEB-INF", "META-INF");
    }

    @Test
    void itsOtherParametersAreHonouredOrNamed() {
        assertThat(WABI.get("/habits/files/a.txt").headers("Accept-Ranges")).isEmpty();
        assertThat(WABI.visitor().post("/habits/files/a.txt", "").status()).isEqualTo(405);
        assertThat(WABI.visitor()
                        .post(Fixtures.relay("/habits/relay", "forward:/files/a.txt"), "")
                        .ok())
                .isEqualTo("static");
        assertThat(WABI.output()).contains("ignores its parameter readonly: Wabi never changes");
    }

    @Test
    void aFilterOfTomcatsIsNamedAsSuch() {
        Archive app = Archive.war()
                .declare(tag(
                        "filter",
                        tag("filter-name", "f") + tag("filter-class", "org.apache.catalina.filters.RemoteAddrFilter")));
        assertThat(WABI.tryDeploy("/habits-filter", app).output())
                .contains("RemoteAddrFilter", "Tomcat's own", "addresses.allow");
    }
}
