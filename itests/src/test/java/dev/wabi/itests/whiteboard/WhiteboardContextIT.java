package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.whiteboard.Registry.RANK;
import static dev.wabi.itests.whiteboard.Registry.get;
import static dev.wabi.itests.whiteboard.Registry.in;
import static dev.wabi.itests.whiteboard.Registry.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Visitor;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** OSGi Compendium 140.2 and 140.3. */
class WhiteboardContextIT {
    @RegisterExtension
    final Registry registry = new Registry("control");

    @RegisterExtension
    final Registry other = new Registry("control2");

    @Test
    void theLongestContextPathIsSearchedFirstAndThenTheHighestRanking() {
        registry.helper("foo", "/foo");
        registry.helper("bar", "/foo/bar");
        registry.helper("best", "/foo", RANK, 5);
        registry.servlet("foo", new String[] {"/bar/s", "/bar/t", "/bars/s", "/u"}, ".context.select", in("foo"));
        registry.servlet("bar", "/s", ".context.select", in("bar"));
        registry.servlet("best", "*.x", ".context.select", in("best"));
        registry.servlet("low", "/exact.x", ".context.select", in("foo"));
        assertThat(get("/foo/bar/s").ok()).isEqualTo("bar /foo/bar|/s|null");
        assertThat(get("/foo/bar/t").ok()).isEqualTo("foo /foo|/bar/t|null");
        assertThat(get("/foo/bars/s").ok()).isEqualTo("foo /foo|/bars/s|null");
        assertThat(get("/foo/exact.x").ok()).startsWith("best ");
        assertThat(get("/foo/none").status()).isEqualTo(404);
    }

    @Test
    void aBetterHelperOfTheSameNameTakesTheServicesAndGivesThemBack() {
        long first = registry.helper("shop", "/one");
        registry.servlet("s", "/s", ".context.select", in("shop"));
        registry.assertFailed(registry.helper("shop", "/tie"), "ServletContext", 3);
        registry.journal();
        long better = registry.helper("shop", "/two", RANK, 1);
        assertThat(registry.journal()).containsExactly("s destroy", "s init");
        registry.assertFailed(first, "ServletContext", 3);
        assertThat(get("/one/s").status()).isEqualTo(404);
        assertThat(get("/two/s").ok()).isEqualTo("s /two|/s|null");
        registry.remove(better);
        assertThat(get("/one/s").ok()).isEqualTo("s /one|/s|null");
        registry.modify(first, ".context.name", "shop", ".context.path", "/three");
        assertThat(get("/three/s").ok()).isEqualTo("s /three|/s|null");
    }

    @Test
    void theDefaultHelperCanBeReplaced() {
        registry.servlet("s", "/s");
        assertThat(get("/s?do=getServletContextName").ok()).isEqualTo("default");
        long own = registry.helper("default", "/moved");
        assertThat(get("/moved/s").ok()).isEqualTo("s /moved|/s|null");
        assertThat(registry.ask("dtos", ""))
                .containsPattern("FailedServletContextDTO .*failureReason=3;.* name=default;");
        registry.remove(own);
        assertThat(get("/s").ok()).isEqualTo("s |/s|null");
    }

    @Test
    void aHelperNeedsASymbolicNameAndAPath() {
        for (Object path : List.of("", "shop", "/shop/", "/a b", "/a//b", "/%zz", "/a?b", "/a/../b", "/a%2Fb", 7)) {
            assertThat(registry.dto(registry.helper("bad", path)))
                    .as("%s", path)
                    .contains("failureReason=6;");
        }
        for (String name : List.of("", "a b", "a..b", "a.", "$")) {
            assertThat(registry.dto(registry.helper(name, "/bad"))).as(name).contains("failureReason=6;");
        }
        registry.assertFailed(registry.add("ServletContextHelper", "h", ".context.name", "h"), "ServletContext", 6);
        registry.assertFailed(registry.add("ServletContextHelper", "h", ".context.path", "/h"), "ServletContext", 6);
        registry.assertFailed(registry.helper("absent", "/absent", "trait", "null"), "ServletContext", 5);
    }

    @Test
    void aContextPathMayHaveEscapes() {
        registry.helper("a-b_c.d", "/a%20b");
        registry.servlet("s", "/s", ".context.select", in("a-b_c.d"));
        assertThat(get("/a%20b/s?do=getContextPath").ok()).isEqualTo("/a%20b");
    }

    @Test
    void aServiceJoinsEveryContextThatItSelects() {
        long servlet = registry.servlet("s", "/s", ".context.select", "(team=blue)", "trait", "prototype");
        registry.assertFailed(servlet, "Servlet", 1);
        long one = registry.helper("one", "/one", "team", "blue");
        registry.helper("two", "/two", "team", "blue");
        registry.helper("three", "/three", "team", "red");
        assertThat(registry.journal()).containsExactly("s get", "s init", "s get", "s init");
        assertThat(registry.dtos(servlet)).hasSize(2);
        assertThat(get("/one/s?do=getServletContextName").ok()).isEqualTo("one");
        assertThat(get("/two/s?do=getServletContextName").ok()).isEqualTo("two");
        assertThat(get("/three/s").status()).isEqualTo(404);
        registry.journal();
        registry.remove(one);
        assertThat(registry.journal()).containsExactly("s destroy", "s unget");
        registry.assertFailed(registry.servlet("bad", "/bad", ".context.select", "no filter"), "Servlet", 6);
    }

    @Test
    void aSingletonFilterCoversEveryContextThatItSelects() {
        registry.helper("one", "/one");
        registry.servlet("s", "/s", ".context.select", in("*"));
        registry.filter("f", "/*", ".context.select", in("*"), "trait", "answering", ".filter.name", "everywhere");
        assertThat(get("/s").ok()).startsWith("everywhere ");
        assertThat(get("/one/s").ok()).startsWith("everywhere ");
    }

    @Test
    void aServiceForAnotherRuntimeIsLeftAlone() {
        String endpoint = "(osgi.http.endpoint=http://127.0.0.1:%d/)";
        long elsewhere = registry.servlet("far", "/far", ".target", "(osgi.http.endpoint=/elsewhere/)");
        registry.servlet("near", "/near", ".target", endpoint.formatted(server().port()));
        registry.servlet("id", "/id", ".target", "(service.id=" + registry.ask("runtime", "service.id") + ")");
        registry.add("Preprocessor", "far", ".target", "(none=1)");
        assertThat(registry.journal()).containsExactly("near init", "id init");
        assertThat(registry.dtos(elsewhere)).isEmpty();
        registry.assertFailed(registry.servlet("bad", "/bad", ".target", "no filter"), "Servlet", 6);
    }

    @Test
    void aHelperThatAHookHidesFromABundleIsNotItsContext() {
        registry.helper("secret", "/secret");
        other.add("FindHook", "secret");
        other.assertFailed(other.servlet("s", "/hidden", ".context.select", in("secret")), "Servlet", 1);
        registry.servlet("s", "/seen", ".context.select", in("secret"));
        assertThat(get("/secret/hidden").status()).isEqualTo(404);
        assertThat(get("/secret/seen").status()).isEqualTo(200);
    }

    @Test
    void eachBundleHasItsOwnHelperAndClassLoaderInAContext() {
        registry.helper("c", "/c");
        registry.servlet("one", "/one", ".context.select", in("c"));
        other.servlet("two", "/two", ".context.select", in("c"));
        assertThat(get("/c/one?do=loader").ok()).isEqualTo("control true");
        assertThat(get("/c/two?do=loader").ok()).isEqualTo("control2 true");
        assertThat(get("/c/two?do=getRealPath&with=/x").ok()).isEqualTo("control2/x");
        assertThat(get("/c/two?do=getResourceAsStream&with=/www/a.txt").ok()).isEqualTo("from control2");
        assertThat(get("/c/two?do=same").ok()).isEqualTo("true");
    }

    @Test
    void attributesAndSessionsBelongToOneContext() {
        registry.helper("one", "/c");
        registry.helper("two", "/c");
        registry.servlet("a", "/a", ".context.select", in("one"));
        other.servlet("b", "/b", ".context.select", in("one"));
        registry.servlet("z", "/z", ".context.select", in("two"));
        Visitor visitor = Registry.visitor();
        visitor.get("/c/a?do=set&with=tea").ok();
        assertThat(visitor.get("/c/z?do=get").ok()).isEqualTo("null null two");
        visitor.get("/c/z?do=set&with=coffee").ok();
        assertThat(visitor.get("/c/b?do=get").ok()).isEqualTo("tea tea one");
        assertThat(visitor.get("/c/z?do=get").ok()).isEqualTo("coffee coffee two");
        assertThat(visitor.cookie("JSESSIONID_one")).isNotNull();
    }

    @Test
    void theServletContextAnswersAsTheTableSays() {
        registry.helper("c", "/c", "context.init.p", "v", "context.init.number", 3);
        registry.servlet("s", "/s", ".context.select", in("c"), ".servlet.name", "main");
        registry.add("Filter", "f", ".filter.servlet", "none", ".context.select", in("c"), ".filter.name", "audit");
        Map<String, String> expected = new TreeMap<>();
        Stream.of(
                        "addFilter",
                        "addListener",
                        "addServlet",
                        "createFilter",
                        "createListener",
                        "createServlet",
                        "declareRoles")
                .forEach(method -> expected.put(method + "&with=x", "UnsupportedOperationException"));
        Stream.of("setInitParameter&with=x", "setSessionTrackingModes", "setCookieName")
                .forEach(call -> expected.put(call, "IllegalStateException"));
        Stream.of(
                        "getJspConfigDescriptor",
                        "getNamedDispatcher&with=default",
                        "getRequestDispatcher&with=/none",
                        "getResource&with=/www/none",
                        "getResourceAsStream&with=/www/none",
                        "getResourcePaths&with=/none",
                        "getServletRegistration&with=none",
                        "getServlet&with=main")
                .forEach(call -> expected.put(call, "null"));
        expected.put("getContextPath", "/c");
        expected.put("getServletContextName", "c");
        expected.put("getInitParameter&with=p", "v");
        expected.put("getInitParameterNames", "[p]");
        expected.put("getMimeType&with=/www/a.page", "text/x-page");
        expected.put("getMimeType&with=a.css", "text/css");
        expected.put("getResourcePaths&with=/www/sub", "[/www/sub/b.txt]");
        expected.put("getMajorVersion", "4");
        expected.put("getEffectiveMajorVersion", "4");
        expected.put("getEffectiveSessionTrackingModes", "[COOKIE, URL]");
        expected.put("getServletRegistrations", "[main]");
        expected.put("getFilterRegistrations", "[audit]");
        Map<String, String> actual = new TreeMap<>();
        expected.keySet()
                .forEach(call -> actual.put(call, get("/c/s?do=" + call).ok()));
        assertThat(actual).containsAllEntriesOf(expected);
    }

    @Test
    void theDefaultHelperGivesTheEntriesOfEachBundle() {
        other.servlet("s", "/s");
        assertThat(get("/s?do=getResourceAsStream&with=/www/a.txt").ok()).isEqualTo("from control2");
        assertThat(get("/s?do=getResourcePaths&with=/www/sub").ok()).isEqualTo("[/www/sub/b.txt]");
        assertThat(get("/s?do=getRealPath&with=/www").ok()).isEqualTo("null");
    }

    @Test
    void securityEnclosesTheFiltersOfEachDispatch() {
        registry.helper("c", "/c");
        registry.servlet("s", new String[] {"/s", "/t"}, ".context.select", in("c"));
        registry.filter("f", "/*", ".context.select", in("c"), "trait", "wrapping");
        assertThat(registry.journal()).containsExactly("s init", "f init");
        assertThat(get("/c/s?do=user&with=editor", "X-User", "ann").ok()).isEqualTo("ann HEADER true");
        assertThat(registry.journal()).containsExactly("c handleSecurity", "f before", "f after", "c finishSecurity");
        get("/c/s?do=include&with=/t").ok();
        assertThat(registry.journal())
                .containsExactly(
                        "c handleSecurity",
                        "f before",
                        "c handleSecurity",
                        "c finishSecurity",
                        "f after",
                        "c finishSecurity");
        assertThat(get("/c/s?do=throw&with=fault").status()).isEqualTo(500);
        assertThat(registry.journal())
                .containsExactly("c handleSecurity", "f before", "f saw fault", "c finishSecurity");
        assertThat(get("/c/s?do=user&with=admin", "X-User", "ann").ok()).isEqualTo("ann HEADER false");
    }

    @Test
    void aRefusalEndsTheRequest() {
        registry.helper("c", "/c");
        registry.servlet("s", "/s", ".context.select", in("c"));
        registry.resource("/files/*", "/www", ".context.select", in("c"));
        registry.filter("f", "/*", ".context.select", in("c"));
        registry.journal();
        assertThat(get("/c/s", "X-Deny", "401").status()).isEqualTo(401);
        assertThat(get("/c/files/a.txt", "X-Deny", "401").status()).isEqualTo(401);
        assertThat(get("/c/files/none", "X-Deny", "401").status()).isEqualTo(401);
        assertThat(get("/c/s", "X-Deny", "0").status()).isEqualTo(403);
        assertThat(registry.journal()).containsOnly("c handleSecurity");
    }
}
