package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.relay;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.welcome;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SRV.11, SRV.9.10 and SRV.9.5. */
class MappingIT {
    private static final Wabi WABI = Wabi.shared();

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/map",
                Fixtures.war()
                        .declare(echo("s1", "/foo/bar/*")
                                + echo("s2", "/baz/*")
                                + echo("s3", "/catalog")
                                + echo("s4", "*.bop")
                                + echo("fallback", "/")));
        WABI.deploy("/map/inner", Fixtures.war().declare(echo("inner", "/*")));
        Archive table = Archive.war().declare(welcome("index.html", "default.jsp"));
        for (String file : List.of(
                "/foo/index.html",
                "/foo/default.jsp",
                "/foo/orderform.html",
                "/foo/home.gif",
                "/catalog/default.jsp",
                "/catalog/products/shop.jsp",
                "/catalog/products/register.jsp")) {
            table.file(file, file.endsWith(".jsp") ? "<%= request.getServletPath() %>" : file);
        }
        WABI.deploy("/table", table);
        WABI.deploy(
                "/welcome",
                Fixtures.war()
                        .declare(welcome("index.do", "start", "index.html")
                                + echo("owner", "/a/*")
                                + echo("byExtension", "*.do")
                                + echo("byPath", "/b/start")
                                + echo("private", "/WEB-INF/servlet"))
                        .declare(Fixtures.trail("html") + Fixtures.mapFilter("html", "*.html"))
                        .file("a/index.html", "file a")
                        .file("c/index.html", "file c")
                        .file("WEB-INF/secret.txt", "secret")
                        .file("META-INF/secret.txt", "secret")
                        .file("OSGI-INF/secret.txt", "secret")
                        .file("WEB-INFO/open.txt", "open"));
    }

    @ParameterizedTest
    @CsvSource({
        "/foo/bar/index.html,s1,/foo/bar,/index.html",
        "/foo/bar/index.bop,s1,/foo/bar,/index.bop",
        "/baz,s2,/baz,null",
        "/baz/,s2,/baz,/",
        "/baz/index.html,s2,/baz,/index.html",
        "/catalog,s3,/catalog,null",
        "/catalog/index.html,fallback,/catalog/index.html,null",
        "/catalog/racecar.bop,s4,/catalog/racecar.bop,null",
        "/index.bop,s4,/index.bop,null",
        "/bazaar,fallback,/bazaar,null",
        "/BAZ,fallback,/BAZ,null",
        "/a.bop/b,fallback,/a.bop/b,null",
        "/baz;v=1/a%20b;w,s2,/baz,/a b",
        "/x/..//baz/./y,s2,/baz,/y",
        "/,fallback,/,null"
    })
    void exactThenLongestPrefixThenExtensionThenDefault(
            String path, String servlet, String servletPath, String pathInfo) {
        try (RawClient client = WABI.connect()) {
            assertThat(seen(client.get("/map" + path)))
                    .containsEntry("servlet", servlet)
                    .containsEntry("uri", "/map" + path)
                    .containsEntry("context", "/map")
                    .containsEntry("servletPath", servletPath)
                    .containsEntry("pathInfo", pathInfo);
        }
    }

    @Test
    void theLongestContextPathWins() {
        assertThat(seen(WABI.get("/map/inner/x")))
                .containsEntry("context", "/map/inner")
                .containsEntry("servletPath", "")
                .containsEntry("pathInfo", "/x");
        assertThat(seen(WABI.get("/map/innermost"))).containsEntry("context", "/map");
        assertThat(WABI.get("/mapping-nowhere").status()).isEqualTo(404);
    }

    @Test
    void aWelcomeFileMayLieInWebInf() {
        WABI.deploy(
                "/private-home",
                Archive.war().declare(welcome("/WEB-INF/home.html")).file("WEB-INF/home.html", "home"));
        assertThat(WABI.get("/private-home/").ok()).isEqualTo("home");
        assertThat(WABI.get("/private-home/WEB-INF/home.html").status()).isEqualTo(404);
    }

    @Test
    void theBareContextPathLeadsToItsRootUnlessAServletHasEveryPath() {
        assertThat(seen(WABI.visitor().post("/map/inner", "x=1")))
                .containsEntry("servletPath", "")
                .containsEntry("pathInfo", "null")
                .containsEntry("x", "[1]");
        assertThat(WABI.get("/table?a=1").header("Location")).isEqualTo(WABI.url("/table/?a=1"));
    }

    @ParameterizedTest
    @CsvSource({
        "/foo,302,/foo/",
        "/foo/,200,/foo/index.html",
        "/catalog,302,/catalog/",
        "/catalog/,200,/catalog/default.jsp",
        "/catalog/index.html,404,",
        "/catalog/products,302,/catalog/products/",
        "/catalog/products/,404,"
    })
    void theWelcomeFileTable(String path, int status, String result) {
        Reply reply = WABI.get("/table" + path);
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Location")).isEqualTo(status == 302 ? WABI.url("/table" + result) : null);
        if (status == 200) {
            assertThat(reply.body()).isEqualTo(result);
        }
    }

    @Test
    void welcomeFilesCanBeServlets() {
        assertThat(seen(WABI.get("/welcome/b/")))
                .containsEntry("servlet", "byPath")
                .containsEntry("uri", "/welcome/b/")
                .containsEntry("servletPath", "/b/start");
        assertThat(seen(WABI.get("/welcome/"))).containsEntry("servletPath", "/index.do");
    }

    @Test
    void aWelcomeFileThatExistsPassesItsOwnFiltersAndBeatsAnExtension() {
        Reply reply = WABI.get("/welcome/c/");
        assertThat(reply.ok()).isEqualTo("file c");
        assertThat(reply.header("X-Trail")).isEqualTo("html");
    }

    @Test
    void aServletThatOwnsAFolderGetsNoWelcomeFile() {
        assertThat(seen(WABI.get("/welcome/a/")))
                .containsEntry("servlet", "owner")
                .containsEntry("pathInfo", "/");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/WEB-INF",
                "/WEB-INF/",
                "/WEB-INF/servlet",
                "/WEB-INF/x.do",
                "/WEB-INF/secret.txt",
                "/web-inf/secret.txt",
                "/%57EB-INF/secret.txt",
                "//WEB-INF/secret.txt",
                "/./WEB-INF/secret.txt",
                "/c/../WEB-INF/secret.txt",
                "/WEB-INF;x/secret.txt",
                "/;x/WEB-INF/secret.txt",
                "/WEB-INF./x.do",
                "/WEB-INF%20/x.do",
                "/META-INF/secret.txt",
                "/OSGI-INF/secret.txt"
            })
    void webInfIsHiddenInEverySpelling(String path) {
        try (RawClient client = WABI.connect()) {
            assertThat(client.get("/welcome" + path).status()).isEqualTo(404);
        }
    }

    @Test
    void webInfIsOpenToDispatch() {
        assertThat(WABI.get(relay("/welcome/relay", "forward:/WEB-INF/secret.txt"))
                        .ok())
                .isEqualTo("secret");
        assertThat(seen(WABI.get(relay("/welcome/relay", "include:/WEB-INF/servlet"))))
                .containsEntry("servlet", "private");
        assertThat(WABI.get("/welcome/WEB-INFO/open.txt").ok()).isEqualTo("open");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/../..",
                "/%",
                "/%zz",
                "/a%00",
                "/a%2fb",
                "/a%5cb",
                "/c/%2e%2e/WEB-INF/secret.txt",
                "/c/..;/WEB-INF/secret.txt",
                "/%c0%ae"
            })
    void malformedAndAmbiguousPathsAreRefused(String path) {
        try (RawClient client = WABI.connect()) {
            assertThat(client.get("/welcome" + path).status()).isEqualTo(400);
        }
    }
}
