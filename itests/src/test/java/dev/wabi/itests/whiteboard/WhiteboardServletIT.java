package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.whiteboard.Registry.RANK;
import static dev.wabi.itests.whiteboard.Registry.get;
import static dev.wabi.itests.whiteboard.Registry.in;
import static dev.wabi.itests.whiteboard.Registry.server;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** OSGi Compendium 140.4 and 140.6. */
class WhiteboardServletIT {
    @RegisterExtension
    final Registry registry = new Registry("control");

    @Test
    void patternsAreThoseOfTheServletSpecification() {
        registry.helper("c", "/c");
        for (String pattern : List.of("/exact", "/dir/*", "*.ext", "", "/")) {
            registry.servlet("[" + pattern + "]", new ArrayList<>(List.of(pattern)), ".context.select", in("c"));
        }
        assertThat(get("/c/exact").ok()).isEqualTo("[/exact] /c|/exact|null");
        assertThat(get("/c/exact/more").ok()).isEqualTo("[/] /c|/exact/more|null");
        assertThat(get("/c/dir").ok()).isEqualTo("[/dir/*] /c|/dir|null");
        assertThat(get("/c/dir/a%20b.ext").ok()).isEqualTo("[/dir/*] /c|/dir|/a b.ext");
        assertThat(get("/c/a/b.ext").ok()).isEqualTo("[*.ext] /c|/a/b.ext|null");
        assertThat(get("/c/").ok()).isEqualTo("[] /c||/");
        assertThat(get("/c/dir/").ok()).isEqualTo("[/dir/*] /c|/dir|/");
    }

    @Test
    void theBareContextPathIsServedOrLeadsToTheRoot() {
        registry.helper("c", "/c");
        long root = registry.servlet("root", "", ".context.select", in("c"));
        assertThat(get("/c").header("Location")).endsWith("/c/");
        registry.remove(root);
        registry.servlet("all", "/*", ".context.select", in("c"));
        assertThat(get("/c").ok()).isEqualTo("all /c||null");
    }

    @Test
    void aServletHasItsNameAndItsParameters() {
        registry.servlet("a", "/a", ".servlet.name", "first", "servlet.init.p", "v", "servlet.init.number", 3);
        registry.servlet("b", "/b");
        assertThat(get("/a?do=config").ok()).isEqualTo("first [p] v");
        assertThat(get("/b?do=config").ok()).isEqualTo(Probe.class.getName() + " [] null");
    }

    @Test
    void aServiceWithoutTheRequiredPropertiesIsIgnoredAndSoAreAnnotations() {
        for (String type : List.of("Servlet", "Filter", "ServletContextListener")) {
            assertThat(registry.dtos(registry.add(type, type))).isEmpty();
        }
        assertThat(registry.dtos(registry.add("Object", "half", ".resource.pattern", "/half")))
                .isEmpty();
        assertThat(registry.journal()).isEmpty();
        registry.servlet("s", "/s");
        assertThat(get("/annotated").status()).isEqualTo(404);
    }

    @Test
    void invalidPropertiesAreAFailure() {
        for (Object pattern : List.of("plain", "/a/*/b", "/**", "*", "*.a/b", 34L, new String[0])) {
            assertThat(registry.dto(registry.servlet("s", pattern)))
                    .as("%s", pattern)
                    .contains("failureReason=6;");
        }
        registry.assertFailed(registry.errorPage("s", "200"), "ErrorPage", 6);
        registry.assertFailed(registry.resource(34L, "/www"), "Resource", 6);
        registry.assertFailed(registry.resource("/r/*", 34L), "Resource", 6);
        registry.assertFailed(registry.resource("/r/*", "/www/"), "Resource", 6);
        assertThat(registry.journal()).isEmpty();
    }

    @Test
    void theHighestRankingHasAPatternAndTheOthersKeepTheRest() {
        long low = registry.servlet("low", new String[] {"/a", "/b"});
        registry.assertFailed(registry.servlet("tie", "/a"), "Servlet", 3);
        long high = registry.servlet("high", "/a", RANK, 1);
        assertThat(get("/a").ok()).startsWith("high ");
        assertThat(get("/b").ok()).startsWith("low ");
        assertThat(registry.dtos(low))
                .satisfiesExactlyInAnyOrder(
                        used -> assertThat(used).startsWith("ServletDTO").contains("patterns=[/b];"),
                        failed -> assertThat(failed)
                                .contains("patterns=[/a];", "failureReason=3;", "servletContextId=0;"));
        long resource = registry.resource("/b", "/www/a.txt", RANK, 1);
        assertThat(get("/b").ok()).isEqualTo("from control");
        assertThat(registry.journal()).containsExactly("low init", "high init", "low destroy");
        registry.remove(high);
        assertThat(get("/a").ok()).startsWith("low ");
        registry.servlet("top", "/b", RANK, 2);
        registry.assertFailed(resource, "Resource", 3);
    }

    @Test
    void aServletThatCannotStartLeavesItsPatternToTheNext() {
        registry.servlet("low", "/a");
        long failing = registry.servlet("high", "/a", RANK, 1, "trait", "failing");
        registry.assertFailed(failing, "Servlet", 4);
        registry.assertFailed(registry.servlet("absent", "/a", RANK, 2, "trait", "null"), "Servlet", 5);
        assertThat(get("/a").ok()).startsWith("low ");
        registry.remove(failing);
        assertThat(registry.journal()).containsExactly("low init", "high init");
    }

    @Test
    void newPropertiesDestroyTheServletAndInitialiseItAgain() {
        long single = registry.servlet("single", "/a");
        long prototype = registry.servlet("new", "/p", "trait", "prototype");
        registry.journal();
        registry.modify(single, ".servlet.pattern", "/b");
        registry.modify(prototype, ".servlet.pattern", "/p", "servlet.init.p", "2");
        assertThat(registry.journal())
                .containsExactly("single destroy", "single init", "new destroy", "new unget", "new get", "new init");
        assertThat(get("/a").status()).isEqualTo(404);
        assertThat(get("/b").ok()).startsWith("single ");
        assertThat(get("/p?do=config").ok()).endsWith(" 2");
        registry.modify(single);
        assertThat(registry.journal()).containsExactly("single destroy");
    }

    @Test
    void aServletWithOnlyANameIsReachedByIt() {
        registry.servlet("front", "/front");
        long low = registry.add("Servlet", "low", ".servlet.name", "view");
        assertThat(registry.dto(low)).startsWith("ServletDTO").contains("name=view;", "patterns=[];");
        registry.add("Servlet", "high", ".servlet.name", "view", RANK, 1);
        assertThat(get("/front?do=named&with=view").ok()).isEqualTo("high |/front|null");
        registry.assertFailed(low, "Servlet", 3);
    }

    @Test
    void errorPagesAreChosenByStatusAndByTheClosestException() {
        registry.servlet("s", "/s");
        long range = registry.errorPage("range", new String[] {"4xx", "5xx"});
        registry.errorPage("teapot", "418", RANK, 1);
        registry.errorPage("any", "java.lang.Throwable");
        long io = registry.errorPage("io", "java.io.IOException", ".servlet.pattern", "/io");
        Reply teapot = get("/s?do=error&with=418");
        assertThat(teapot.status() + " " + teapot.body()).isEqualTo("418 teapot 418 /s");
        assertThat(get("/s?do=error&with=409").body()).isEqualTo("range 409 /s");
        assertThat(get("/s?do=error&with=599").body()).isEqualTo("range 599 /s");
        assertThat(get("/s?do=throw&with=file").body()).isEqualTo("io 500 /s java.io.FileNotFoundException: file");
        assertThat(get("/s?do=error&with=x").body()).startsWith("any 500 /s java.lang.NumberFormatException");
        assertThat(get("/nowhere").body()).isEqualTo("range 404 /nowhere");
        assertThat(get("/io").ok()).isEqualTo("io |/io|null");
        assertThat(registry.dtos(io)).hasSize(2).anyMatch(dto -> dto.contains("exceptions=[java.io.IOException];"));
        assertThat(registry.dto(range))
                .startsWith("ErrorPageDTO")
                .contains("errorCodes=[400, 401, ", "417, 419", "599];");
    }

    @Test
    void errorPagesAreShadowedAndOneThatFailsGivesTheBuiltInPage() {
        registry.servlet("s", "/s");
        long exact = registry.errorPage("exact", "409");
        long range = registry.errorPage("range", "4xx", RANK, 1);
        registry.assertFailed(exact, "ErrorPage", 3);
        registry.errorPage("broken", "4xx", RANK, 2, "trait", "throwing");
        registry.assertFailed(range, "ErrorPage", 3);
        Reply reply = get("/s?do=error&with=409");
        assertThat(reply.status()).isEqualTo(409);
        assertThat(reply.body()).contains("<html").doesNotContain("the page fails too");
    }

    @Test
    void anErrorPageServesItsOwnContextAndItsRefusals() {
        registry.helper("c", "/c");
        registry.servlet("s", "/s", ".context.select", "(|" + in("c") + in("default") + ")", "trait", "prototype");
        registry.errorPage("page", "401", ".context.select", in("c"));
        assertThat(get("/c/s", "X-Deny", "401").body()).isEqualTo("page 401 /c/s");
        assertThat(get("/s?do=error&with=401").body()).doesNotContain("page 401");
    }

    @Test
    void asyncNeedsTheConsentOfTheServletAndOfEachFilter() {
        registry.servlet("plain", "/plain", ".servlet.asyncSupported", "perhaps");
        registry.servlet("async", new String[] {"/async", "/filtered"}, ".servlet.asyncSupported", "TRUE");
        registry.filter("no", "/filtered");
        registry.filter(
                "yes", "/*", ".filter.asyncSupported", true, ".filter.dispatcher", new String[] {"REQUEST", "ASYNC"});
        assertThat(get("/plain?do=async&with=/plain").ok()).isEqualTo("not supported");
        assertThat(get("/filtered?do=async&with=/plain").ok()).isEqualTo("not supported");
        registry.journal();
        assertThat(get("/async?do=async&with=/plain").ok()).isEqualTo("plain |/plain|null");
        assertThat(registry.journal()).containsExactly("yes before", "yes before ASYNC");
    }

    @Test
    void multipartIsReadOnlyWhereItIsEnabledAndWithinItsLimits() {
        String multipart = ".servlet.multipart.";
        registry.servlet("off", "/off", multipart + "maxFileSize", 100L);
        long on = registry.servlet(
                "on",
                "/on",
                multipart + "enabled",
                true,
                multipart + "maxFileSize",
                10L,
                multipart + "maxRequestSize",
                1000L,
                multipart + "fileSizeThreshold",
                4);
        assertThat(upload("/on", 10)).isEqualTo("[file=10]");
        assertThat(upload("/on", 11)).isEqualTo("refused");
        assertThat(upload("/off", 1)).isEqualTo("refused");
        assertThat(registry.dto(on))
                .contains("multipartEnabled=true;", "MaxFileSize=10;", "MaxRequestSize=1000;", "FileSizeThreshold=4;");
    }

    @Test
    void aResourceIsThePrefixAndThePathInfo() {
        registry.helper("c", "/c");
        long files = registry.resource(new String[] {"/files/*", "/more/*"}, "/www");
        registry.resource("/favicon.ico", "/www/a.txt");
        registry.resource("/*", "/www", ".context.select", in("c"));
        assertThat(get("/files/a.txt").ok()).isEqualTo("from control");
        assertThat(get("/more/sub/b.txt").ok()).isEqualTo("b");
        assertThat(get("/favicon.ico").header("Content-Type")).startsWith("text/plain");
        assertThat(get("/c/a.page").header("Content-Type")).isEqualTo("text/x-page");
        assertThat(get("/files/none").status()).isEqualTo(404);
        assertThat(registry.dto(files))
                .startsWith("ResourceDTO")
                .contains("patterns=[/files/*, /more/*];", "prefix=/www;");
    }

    @Test
    void resourcesHaveRangesButNeitherFoldersNorTheBundlesOwnFiles() {
        registry.resource("/files/*", "/www");
        registry.resource("/all/*", "/");
        assertThat(get("/files/a.txt", "Range", "bytes=0-3").body()).isEqualTo("from");
        assertThat(get("/all/top.txt").ok()).isEqualTo("above the resources");
        for (String path : List.of(
                "/files",
                "/files/",
                "/files/sub",
                "/files/sub/",
                "/files/%2e%2e/top.txt",
                "/all/META-INF/MANIFEST.MF")) {
            try (RawClient client = server().connect()) {
                assertThat(client.get(path).status()).as(path).isIn(400, 404);
            }
        }
    }

    private static String upload(String path, int size) {
        String body = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n" + "x".repeat(size)
                + "\r\n--b--\r\n";
        return Registry.visitor()
                .send(
                        "POST",
                        path + "?do=parts",
                        body.getBytes(UTF_8),
                        "Content-Type",
                        "multipart/form-data; boundary=b")
                .ok();
    }
}
