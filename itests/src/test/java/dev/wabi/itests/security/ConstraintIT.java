package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.basic;
import static dev.wabi.itests.security.Fixtures.constraint;
import static dev.wabi.itests.security.Fixtures.roles;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintIT {
    private static final Wabi WABI = Fixtures.server();
    private static final String SECRET = "the secret";

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/c",
                Fixtures.app(Fixtures.login("BASIC"))
                        .declare(constraint("/admin/open/*", "")
                                + constraint("/nobody/*", roles())
                                + constraint("/nobody/*", roles("admin"))
                                + constraint("/any/*", roles("*"))
                                + constraint("/both/*", roles("admin"))
                                + constraint("/both/*", roles("outsider"), "POST")
                                + constraint("/tls/*", Fixtures.confidential())
                                + constraint("/get/*", roles("admin"), "GET")
                                + constraint("/exact.txt", roles("admin"))
                                + constraint("/exact.jsp", roles("admin"))
                                + constraint("/docs/index.html", roles("admin"))
                                + constraint("/portal/start.do", roles("admin"))
                                + constraint("*.key", roles("admin"))
                                + "<welcome-file-list><welcome-file>index.html</welcome-file>"
                                + "<welcome-file>start.do</welcome-file></welcome-file-list>")
                        .file("admin/a.txt", SECRET)
                        .file("admin/index.html", SECRET)
                        .file("get/a.txt", SECRET)
                        .file("get/a.jsp", SECRET)
                        .file("exact.txt", SECRET)
                        .file("exact.jsp", SECRET)
                        .file("docs/index.html", SECRET)
                        .file("portal/start.do", "")
                        .file("open/a.key", SECRET));
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /x.do, 200, 200, 200, 200",
        "GET, /staff/x.do, 401, 200, 200, 403",
        "GET, /admin/x.do, 401, 200, 403, 403",
        "GET, /admin/missing, 401, 404, 403, 403",
        "GET, /admin/open/x.do, 200, 200, 200, 200",
        "GET, /administer.do, 200, 200, 200, 200",
        "GET, /nobody/x.do, 403, 403, 403, 403",
        "GET, /any/x.do, 401, 200, 200, 200",
        "GET, /both/x.do, 401, 200, 403, 403",
        "POST, /both/x.do, 401, 200, 403, 200",
        "POST, /get/x.do, 200, 200, 200, 200",
        "GET, /tls/x.do, 403, 403, 403, 403",
        "GET, /docs/, 401, 200, 403, 403",
        "GET, /portal/, 401, 200, 403, 403"
    })
    void eachCallerGetsWhatTheBestMatchSays(String method, String path, int nobody, int alice, int bob, int carol) {
        List<Integer> statuses = new ArrayList<>(
                List.of(WABI.visitor().send(method, "/c" + path, null).status()));
        for (String user : List.of("alice", "bob", "carol")) {
            statuses.add(WABI.visitor()
                    .send(method, "/c" + path, null, basic(user, "secret"))
                    .status());
        }
        assertThat(statuses).containsExactly(nobody, alice, bob, carol);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/admin/a.txt",
                "/admin/",
                "/exact.txt",
                "/exact.jsp",
                "/docs/",
                "/docs/index.html",
                "/open/a.key"
            })
    void noSpellingOfAPathGetsRoundItsConstraint(String path) {
        assertThat(WABI.get("/c" + path, basic("alice", "secret")).ok()).isEqualTo(SECRET);
        List<String> spellings =
                new ArrayList<>(List.of(path, path.toUpperCase(Locale.ROOT), path.substring(0, path.length() - 1)));
        for (String end : List.of(
                "/", "/.", "//", "/x/..", ";x", ";x/", ";.do", "%00", "%20", ".", "%2F", "\\", "?x", "#x", "%3Bx")) {
            spellings.add(path + end);
        }
        for (String slash : List.of(
                "//",
                "/./",
                "/x/../",
                "/%2e/",
                "/x/%2e%2e/",
                ";a/",
                "/;a/",
                "/x/..;/",
                "%2F",
                "%5C",
                "\\",
                "/admin/open/../../")) {
            spellings.add(slash + path.substring(1));
            spellings.add(path.substring(0, path.lastIndexOf('/')) + slash + path.substring(path.lastIndexOf('/') + 1));
        }
        for (int i = 1; i < path.length(); i++) {
            for (String escape : List.of("%", "%25")) {
                spellings.add(
                        path.substring(0, i) + escape + Integer.toHexString(path.charAt(i)) + path.substring(i + 1));
            }
        }
        for (String spelling : spellings) {
            for (String start : List.of("/c", "http://127.0.0.1:" + WABI.port() + "/x/../c")) {
                try (RawClient client = WABI.connect()) {
                    Reply reply = client.get(start + spelling);
                    assertThat(reply.body()).as(start + spelling).doesNotContain(SECRET);
                    assertThat(reply.status()).as(start + spelling).isLessThan(500);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET", "HEAD", "get", "Get", "head", "MADEUP"})
    void noSpellingOfAMethodGetsRoundItsConstraint(String method) {
        for (String path : List.of("/c/get/a.txt", "/c/get/a.jsp", "/c/get/x.do")) {
            try (RawClient client = WABI.connect()) {
                assertThat(client.send(method + " " + path + " HTTP/1.1\r\nHost: x\r\n\r\n")
                                .readHead()
                                .status())
                        .as(path)
                        .isIn(400, 401, 501);
            }
        }
    }

    @Test
    void aForwardIsNotChecked() {
        assertThat(WABI.get("/c/x.do?forward=/admin/a.txt").ok()).isEqualTo(SECRET);
    }

    @Test
    void sharedCachesMayNotKeepAProtectedPage() {
        assertThat(WABI.get("/c/admin/a.txt", basic("alice", "secret")).header("Cache-Control"))
                .isEqualTo("private");
        assertThat(WABI.get("/c/login.html").header("Cache-Control")).isNull();
    }

    @Test
    void theConsoleExplainsTheRuleAndTheLogNamesOpenMethods() {
        assertThat(WABI.console("web:explain /c/admin/a.txt"))
                .contains("/admin/* (web.xml:", "needs the role admin", "BASIC");
        assertThat(WABI.output()).contains("the constraint on /get/* leaves DELETE, OPTIONS, POST, PUT, TRACE open");
    }

    @Test
    void anAppWithoutALoginAdmitsNobodyAndOneWithAnUnknownLoginDoesNotStart() {
        WABI.deploy("/nologin", Fixtures.app(""));
        assertThat(WABI.get("/nologin/staff/x.do", basic("alice", "secret")).status())
                .isEqualTo(403);

        Outcome refused = WABI.tryDeploy("/kerberos", Fixtures.app(Fixtures.login("KERBEROS")));
        assertThat(refused.status()).isNotZero();
        assertThat(refused.output()).contains("web.xml:", "KERBEROS");
    }
}
