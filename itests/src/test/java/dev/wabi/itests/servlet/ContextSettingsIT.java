package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.mapFilter;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.trail;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings that stand for attributes of Tomcat's Context: cookies, links and escaped slashes. */
class ContextSettingsIT {
    private static Wabi wabi;

    public static class Probe extends Cases {
        public Object count(HttpServletRequest request, HttpServletResponse response) {
            HttpSession session = request.getSession();
            int count = session.getAttribute("n") == null ? 1 : (Integer) session.getAttribute("n") + 1;
            session.setAttribute("n", count);
            return count + " " + response.encodeURL("count");
        }

        public Object list(HttpServletRequest request, HttpServletResponse response) {
            return getServletContext().getResourcePaths("/out/") + " "
                    + (getServletContext().getResourceAsStream("/out/a.txt") != null);
        }

        public Object other(HttpServletRequest request, HttpServletResponse response) {
            return getServletContext().getContext("/other") != null;
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Launch launch = Wabi.launch();
        add(
                launch,
                "custom",
                "cookieName=SID\ncookiePath=/custom/p\ncookieDomain=example.org\ncookieHttpOnly=false\n"
                        + "cookieSecure=true\ncookieMaxAge=60\ncookieSameSite=strict");
        add(launch, "cookie", "trackingModes=COOKIE");
        add(launch, "url", "trackingModes=url");
        add(launch, "ssl", "trackingModes=SSL");
        add(launch, "injected", "cookiePath=/; Domain=example.org");
        add(launch, "one", "cookiePath=/\ncookieName=SHARED");
        add(launch, "two", "cookiePath=/\ncookieName=SHARED");
        add(launch, "passthrough", "encodedSlash=passthrough");
        add(launch, "decode", "encodedSlash=decode");
        add(launch, "decode#inner", "encodedSlash=decode");
        wabi = withLinks(launch).start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void theCookieHasTheAttributesThatAreSet() {
        Reply first = wabi.get("/custom/p/count");
        assertThat(first.header("Set-Cookie"))
                .matches("SID=\\w+; Max-Age=60; Expires=\\w+, \\d+-\\w+-\\d{4} \\S+ GMT; Domain=example.org;"
                        + " Path=/custom/p; SameSite=Strict; Secure");
        String id = first.ok().replace("1 count;SID=", "");
        assertThat(wabi.get("/custom/p/count", "Cookie", "SID=" + id).ok()).isEqualTo("2 count");
        assertThat(wabi.get("/custom/p/count;SID=" + id).ok()).startsWith("3 ");
        assertThat(wabi.get("/custom/p/count", "Cookie", "JSESSIONID=" + id).ok())
                .startsWith("1 ");
    }

    @Test
    void withCookiesOnlyAnIdInTheUrlIsNeitherWrittenNorRead() {
        Visitor visitor = wabi.visitor();
        assertThat(visitor.get("/cookie/p/count").ok()).isEqualTo("1 count");
        assertThat(wabi.get("/cookie/p/count;jsessionid=" + visitor.cookie("JSESSIONID"))
                        .ok())
                .isEqualTo("1 count");
        assertThat(visitor.get("/cookie/p/count").ok()).isEqualTo("2 count");
    }

    @Test
    void withUrlsOnlyACookieIsNeitherWrittenNorRead() {
        Reply first = wabi.get("/url/p/count");
        assertThat(first.headers("Set-Cookie")).isEmpty();
        String id = first.ok().replace("1 count;jsessionid=", "");
        assertThat(wabi.get("/url/p/count", "Cookie", "JSESSIONID=" + id).ok()).startsWith("1 ");
        assertThat(wabi.get("/url/p/count;jsessionid=" + id).ok()).isEqualTo("2 count;jsessionid=" + id);
    }

    @Test
    void aValueThatCannotBeHonouredKeepsTheAppFromStarting() {
        assertThat(wabi.console("web:list") + wabi.output())
                .contains("does not track sessions by their TLS session", "cookiePath cannot be");
        assertThat(wabi.get("/ssl/p/count").status()).isIn(404, 503);
        assertThat(wabi.get("/injected/p/count").status()).isIn(404, 503);
    }

    @Test
    void appsThatShareACookieKeepTheirOwnSessionsUnderOneId() {
        Visitor visitor = wabi.visitor();
        visitor.get("/one/p/count");
        assertThat(visitor.get("/two/p/count").ok()).startsWith("1 ");
        assertThat(visitor.get("/one/p/count").ok()).startsWith("2 ");
        assertThat(visitor.get("/two/p/count").ok()).startsWith("2 ");
        String madeUp = "A".repeat(32);
        assertThat(wabi.get("/two/p/count", "Cookie", "SHARED=" + madeUp).header("Set-Cookie"))
                .doesNotContain(madeUp);
    }

    @ParameterizedTest
    @CsvSource({
        "/passthrough/e/a%2Fb%2f%41, /a%2Fb%2fA",
        "/passthrough/e/a%252Fb, /a%252Fb",
        "/decode/e/a%2Fb, /a/b",
        "/decode/e%2Fa%252Fb, /a%2Fb"
    })
    void anEscapedSlashReachesAnAppThatAsksForIt(String target, String pathInfo) {
        assertThat(seen(wabi.get(target))).containsEntry("pathInfo", pathInfo).containsEntry("uri", target);
    }

    @ParameterizedTest
    @CsvSource({
        "/cookie/e/a%2Fb, 400",
        "/passthrough/e/closed%2Fa, 403",
        "/decode/e/closed%2Fa, 403",
        "/passthrough/e/filtered%2Fa, 400",
        "/passthrough/WEB-INF%2Fweb.xml, 404",
        "/decode/WEB-INF%2Fweb.xml, 404",
        "/decode/%2FWEB-INF/web.xml, 404",
        "/decode/e/..%2FWEB-INF/web.xml, 400",
        "/passthrough/e/a%2Fb/../closed/a, 400",
        "/decode%2Fe/a, 400",
        "/decode/inner%2Fe/a, 400"
    })
    void anEscapedSlashGetsRoundNothing(String target, int status) {
        try (RawClient client = wabi.connect()) {
            assertThat(client.get(target).status()).isEqualTo(status);
        }
    }

    @Test
    void aDecodedSlashMeetsItsFilter() {
        assertThat(wabi.get("/decode/e/filtered%2Fa").header("X-Trail")).isEqualTo("mark");
    }

    @Test
    void allowedLinksLeadToFilesAndPages() {
        assertThat(wabi.get("/linked/out/a.txt").ok()).isEqualTo("outside");
        assertThat(wabi.get("/linked/out/b.jsp").ok()).isEqualTo("2");
        assertThat(wabi.get("/linked/p/list").ok()).isEqualTo("[/out/a.txt, /out/b.jsp] true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"conf/web.xml", "conf/hidden.jsp", "up/linked/WEB-INF/web.xml", "source.txt", "loop"})
    void noLinkShowsWhatIsHidden(String path) {
        assertThat(wabi.get("/linked/" + path).status()).isEqualTo(404);
    }

    @Test
    void theOperatorDecidesForAllApps() throws IOException {
        Launch launch = Wabi.launch()
                .set("app.forbidLinking", true)
                .set("app.forbidCrossContext", true)
                .set("app.encodedSlash", "decode");
        add(launch, "other", "");
        try (Wabi strict = withLinks(launch).start()) {
            assertThat(strict.get("/linked/out/a.txt").status()).isEqualTo(404);
            assertThat(strict.get("/linked/p/other").ok()).isEqualTo("false");
            assertThat(seen(strict.get("/other/e/a%2Fb"))).containsEntry("pathInfo", "/a/b");
            assertThat(strict.output())
                    .contains("/linked runs without allowLinking", "/linked runs without crossContext");
        }
    }

    private static Archive app() {
        return Fixtures.war()
                .servlet(Probe.class, "/p/*")
                .declare(echo("e", "/e/*") + trail("mark") + mapFilter("mark", "/e/filtered/*"))
                .declare("<security-constraint><web-resource-collection><web-resource-name>c</web-resource-name>"
                        + "<url-pattern>/e/closed/*</url-pattern></web-resource-collection><auth-constraint/>"
                        + "</security-constraint>");
    }

    private static void add(Launch launch, String name, String settings) {
        launch.deploy(name + ".war", app()).file("etc/apps/" + name + ".properties", settings);
    }

    private static Launch withLinks(Launch launch) throws IOException {
        Path outside = Archive.war()
                .file("a.txt", "outside")
                .file("b.jsp", "<%= 1 + 1 %>")
                .explodeTo(Project.scratch());
        Path folder = app().file("WEB-INF/hidden.jsp", "hidden")
                .explodeTo(launch.base().resolve("deploy/linked"));
        Files.createSymbolicLink(folder.resolve("out"), outside);
        Files.createSymbolicLink(folder.resolve("conf"), Path.of("WEB-INF"));
        Files.createSymbolicLink(folder.resolve("up"), Path.of(".."));
        Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));
        Files.createSymbolicLink(folder.resolve("source.txt"), outside.resolve("b.jsp"));
        return launch.file("etc/apps/linked.properties", "allowLinking=true\ncrossContext=true");
    }
}
