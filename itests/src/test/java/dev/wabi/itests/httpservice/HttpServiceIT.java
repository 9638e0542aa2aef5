package dev.wabi.itests.httpservice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class HttpServiceIT {
    private static final String[] USER = {"X-User", "ann"};
    private static Wabi wabi;

    @BeforeAll
    static void start() {
        wabi = Wabi.launch()
                .deploy("one.jar", client("one"))
                .deploy("two.jar", client("two"))
                .deploy("jolokia.jar", Artifacts.get("jolokia-osgi-1.3.7.jar"))
                .deploy("webconsole.jar", Artifacts.get("org.apache.felix.webconsole-3.1.8.jar"))
                .deploy("shop.war", Archive.war().file("a.txt", "the app"))
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void aServletLivesFromRegisterToUnregister() {
        assertThat(call("/one/servlet?alias=/life")).isEqualTo("init");
        assertThat(wabi.get("/life").ok()).isEqualTo("|/life|null");
        assertThat(wabi.get("/life/a%20b/c").ok()).isEqualTo("|/life|/a b/c");
        assertThat(wabi.get("/lifelong").status()).isEqualTo(404);
        assertThat(wabi.get("/Life").status()).isEqualTo(404);

        assertThat(call("/one/again?alias=/other")).isEqualTo("ServletException");
        assertThat(call("/two/servlet?alias=/life")).isEqualTo("NamespaceException");
        assertThat(call("/one/resources?alias=/life&name=/www")).isEqualTo("NamespaceException");
        assertThat(call("/two/unregister?alias=/life")).isEqualTo("IllegalArgumentException");
        assertThat(call("/one/unregister?alias=/life")).isEqualTo("destroy");
        assertThat(wabi.get("/life").status()).isEqualTo(404);
        assertThat(call("/one/unregister?alias=/life")).isEqualTo("IllegalArgumentException");
    }

    @Test
    void requestsToASingleThreadModelServletTakeTurns() {
        call("/one/single?alias=/turns");
        List<CompletableFuture<String>> answers = Stream.generate(
                        () -> CompletableFuture.supplyAsync(() -> call("/turns"), work -> new Thread(work).start()))
                .limit(6)
                .toList();

        assertThat(answers).extracting(CompletableFuture::join).containsOnly("1");
    }

    @Test
    void aRefusedRegistrationLeavesNothing() {
        for (String bad : List.of(
                "servlet?alias=x",
                "servlet?alias=/x/",
                "servlet?alias=",
                "resources?alias=/x&name=/www/",
                "resources?alias=/x")) {
            assertThat(call("/one/" + bad)).as(bad).isEqualTo("IllegalArgumentException");
        }
        assertThat(call("/one/servlet?alias=/broken")).isEqualTo("ServletException");
        assertThat(call("/one/servlet?alias=/buggy")).isEqualTo("ServletException");
        assertThat(wabi.get("/broken").status()).isEqualTo(404);
        assertThat(call("/two/resources?alias=/broken&name=/www")).isEmpty();
    }

    @Test
    void resourcesHaveTypesConditionsAndRangesButNoFolders() {
        call("/one/resources?alias=/files&name=/www");
        call("/one/resources?alias=/single&name=/www/a.txt");
        Reply file = wabi.get("/files/a.txt");

        assertThat(file.ok()).isEqualTo("0123456789");
        assertThat(file.header("Content-Type")).startsWith("text/plain");
        assertThat(wabi.get("/single").ok()).isEqualTo("0123456789");
        assertThat(wabi.get("/files/a.txt", "Range", "bytes=2-4").body()).isEqualTo("234");
        assertThat(wabi.get("/files/a.txt", "If-Modified-Since", file.header("Last-Modified"))
                        .status())
                .isEqualTo(304);
        for (String path : List.of(
                "/files",
                "/files/",
                "/files/sub",
                "/files/sub/",
                "/files/a.txt/",
                "/files/../top.txt",
                "/files/%2e%2e/top.txt")) {
            try (RawClient client = wabi.connect()) {
                assertThat(client.get(path).status()).as(path).isIn(400, 404);
            }
        }
    }

    @Test
    void theLongestAliasWinsAndAMissingResourceContinuesTheSearch() {
        call("/one/servlet?alias=/");
        call("/one/servlet?alias=/deep");
        call("/two/resources?alias=/deep/files&name=/www");
        call("/two/servlet?alias=/shop");
        call("/two/servlet?alias=/shop/extra");
        try {
            assertThat(wabi.get("/deep/files/a.txt").ok()).isEqualTo("0123456789");
            assertThat(wabi.get("/deep/files/none").ok()).isEqualTo("|/deep|/files/none");
            assertThat(wabi.get("/anything/else").ok()).isEqualTo("||/anything/else");
            assertThat(wabi.get("/shop/a.txt").ok()).isEqualTo("the app");
            assertThat(wabi.get("/shop/extra").ok()).isEqualTo("|/shop/extra|null");
        } finally {
            call("/one/unregister?alias=/");
        }
    }

    @Test
    void anHttpContextDecidesSecurityResourcesAndTypes() {
        call("/one/servlet?alias=/guarded&guarded");
        call("/one/resources?alias=/near&name=near&guarded");

        for (String path : List.of("/guarded", "/near/a.page", "/near/none")) {
            assertThat(wabi.get(path).status()).as(path).isEqualTo(401);
        }
        assertThat(wabi.get("/guarded", USER).header("X-User")).isEqualTo("ann HEADER");
        assertThat(wabi.get("/guarded", USER).header("X-Type")).isEqualTo("text/x-page true");
        assertThat(wabi.get("/near/a.page", USER).ok()).isEqualTo("beside the class");
        assertThat(wabi.get("/near/a.page", USER).header("Content-Type")).isEqualTo("text/x-page");
        assertThat(wabi.get("/near/none", USER).status()).isEqualTo(404);
    }

    @Test
    void servletsShareAContextAndASessionOnlyThroughOneHttpContext() {
        call("/two/servlet?alias=/first&guarded");
        call("/two/servlet?alias=/second&guarded");
        call("/two/servlet?alias=/apart");
        Visitor visitor = wabi.visitor();
        visitor.get("/first?set=tea", USER).ok();
        assertThat(visitor.get("/apart").header("X-Context")).isEqualTo("null");
        assertThat(visitor.get("/apart").header("X-Session")).isEqualTo("null");
        visitor.get("/apart?set=coffee").ok();

        assertThat(visitor.get("/second", USER).header("X-Context")).isEqualTo("tea");
        assertThat(visitor.get("/second", USER).header("X-Session")).isEqualTo("tea");
        assertThat(visitor.get("/apart").header("X-Session")).isEqualTo("coffee");
        assertThat(visitor.get("/first?forward=/second/x", USER).ok()).isEqualTo("|/second|/x");
    }

    @Test
    void aBundleThatStopsLosesItsAliasesWithoutDestroy() {
        long bundle = wabi.installAndStart(client("three"));
        call("/three/servlet?alias=/orphan");
        wabi.console("uninstall " + bundle);

        assertThat(wabi.get("/orphan").status()).isEqualTo(404);
        assertThat(call("/one/resources?alias=/orphan&name=/www")).isEmpty();
        call("/one/servlet?alias=/marker");
        call("/one/unregister?alias=/marker");
        wabi.awaitOutput("destroyed /marker");
        assertThat(wabi.output()).doesNotContain("destroyed /orphan");
    }

    @Test
    void jolokiaAnswersAlsoAfterRestartsOfWhatItRunsOn() {
        assertThat(wabi.awaitStatus("/jolokia/version", 200).body()).contains("\"agent\":\"1.3.7\"");
        for (String name : List.of("dev.wabi.http.service", "dev.wabi.dispatcher", "dev.wabi.jsp")) {
            wabi.console("stop %1$d; start %1$d".formatted(wabi.bundleId(name)));
            assertThat(wabi.awaitStatus("/jolokia/version", 200).body())
                    .as(name)
                    .contains("1.3.7");
            wabi.awaitStatus("/one/unregister", 200);
            wabi.awaitStatus("/two/unregister", 200);
            wabi.awaitStatus("/shop/a.txt", 200);
        }
    }

    @Test
    void theFelixWebConsoleListsTheBundlesAfterItsLogin() {
        String[] admin = {"Authorization", "Basic " + Base64.getEncoder().encodeToString("admin:admin".getBytes(UTF_8))
        };

        assertThat(wabi.awaitStatus("/system/console/bundles", 401).header("WWW-Authenticate"))
                .startsWith("Basic");
        assertThat(wabi.get("/system/console/bundles", admin).ok()).contains("dev.wabi.dispatcher");
        assertThat(wabi.get("/system/console/res/ui/webconsole.css", admin).header("Content-Type"))
                .startsWith("text/css");
    }

    private static String call(String target) {
        return wabi.get(target).ok();
    }

    private static Archive client(String name) {
        return Archive.bundle(name)
                .classes(Client.class)
                .file("top.txt", "above the resources")
                .file("www/a.txt", "0123456789")
                .file("www/sub/b.txt", "b")
                .file(Client.class.getPackageName().replace('.', '/') + "/near/a.page", "beside the class");
    }
}
