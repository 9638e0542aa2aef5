package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.whiteboard.Registry.RANK;
import static dev.wabi.itests.whiteboard.Registry.get;
import static dev.wabi.itests.whiteboard.Registry.in;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** OSGi Compendium 140.5, 140.7 and 140.10. */
class WhiteboardFilterIT {
    private static final String HTTP_SERVICE = "(osgi.http.whiteboard.context.httpservice=*)";

    @RegisterExtension
    final Registry registry = new Registry("control");

    @Test
    void filtersRunOnceEachInRankingOrderHoweverTheyAreMapped() {
        registry.helper("c", "/c");
        registry.servlet("s", "/a/*", ".servlet.name", "main");
        registry.filter("pattern", new String[] {"/a/*", "*.x"}, "trait", "wrapping");
        registry.add("Filter", "regex", ".filter.regex", "/a/.\\.x");
        registry.add("Filter", "name", ".filter.servlet", "main", RANK, 1, "trait", "wrapping");
        registry.add("Filter", "part", ".filter.regex", "a");
        registry.filter("default", "/", RANK, -1);
        registry.filter("exact", "/a");
        registry.filter("elsewhere", "/*", ".context.select", in("c"));
        registry.journal();
        assertThat(get("/a/b.x").ok()).isEqualTo("s |/a|/b.x");
        assertThat(registry.journal())
                .containsExactly(
                        "name before",
                        "pattern before",
                        "regex before",
                        "default before",
                        "pattern after",
                        "name after");
        assertThat(get("/unmapped").status()).isEqualTo(404);
        assertThat(registry.journal()).isEmpty();
    }

    @Test
    void aFilterRunsForItsDispatcherTypes() {
        registry.servlet("s", new String[] {"/s", "/t"});
        registry.resource("/files/*", "/www");
        registry.errorPage("page", "409");
        registry.filter("usual", "/*");
        registry.filter("other", "/*", ".filter.dispatcher", new String[] {"FORWARD", "INCLUDE", "ERROR"});
        registry.journal();
        assertThat(get("/s?do=forward&with=/t").ok()).isEqualTo("s |/t|null");
        assertThat(get("/s?do=include&with=/t").ok()).isEqualTo("s |/s|null");
        assertThat(get("/s?do=error&with=409").body()).isEqualTo("page 409 /s");
        assertThat(get("/files/a.txt").ok()).isEqualTo("from control");
        assertThat(registry.journal())
                .containsExactly(
                        "usual before",
                        "other before FORWARD",
                        "usual before",
                        "other before INCLUDE",
                        "usual before",
                        "other before ERROR",
                        "usual before");
    }

    @Test
    void aFilterHasItsConfigurationAndItsLifeCycle() {
        registry.servlet("s", "/s");
        long filter = registry.filter("f", "/*", "trait", "answering", "filter.init.p", "v");
        assertThat(get("/s").ok()).isEqualTo(Probe.class.getName() + " v |/s|null true");
        registry.journal();
        registry.modify(filter, ".filter.regex", "/s", ".filter.name", "audit", ".filter.asyncSupported", "true");
        assertThat(registry.dto(filter))
                .contains(
                        "name=audit;",
                        "regexs=[/s];",
                        "patterns=[];",
                        "servletNames=[];",
                        "dispatcher=[REQUEST];",
                        "asyncSupported=true;");
        registry.remove(filter);
        assertThat(registry.journal()).containsExactly("f destroy", "f init", "f destroy");
        assertThat(get("/s").ok()).isEqualTo("s |/s|null");
    }

    @Test
    void aFilterThatCannotBeUsedHasAFailureDto() {
        registry.assertFailed(registry.add("Filter", "f", ".filter.regex", "**"), "Filter", 6);
        registry.assertFailed(registry.filter("f", "/*", ".filter.dispatcher", "SOMETIMES"), "Filter", 6);
        registry.assertFailed(registry.filter("f", "/*", "trait", "failing"), "Filter", 4);
        registry.assertFailed(registry.filter("f", "/*", "trait", "null"), "Filter", 5);
        registry.assertFailed(registry.filter("f", "/*", ".context.select", in("none")), "Filter", 1);
        registry.assertFailed(registry.add("Preprocessor", "p", "trait", "failing"), "Preprocessor", 4);
    }

    @Test
    void preprocessorsComeBeforeSecurityAndSeeEachRequestOnce() {
        registry.helper("c", "/c");
        registry.servlet("s", new String[] {"/s", "/t"}, ".context.select", in("c"));
        registry.add("Preprocessor", "low", "trait", "wrapping");
        long high = registry.add("Preprocessor", "high", RANK, 1, "preprocessor.init.p", "v");
        assertThat(registry.dto(high)).startsWith("PreprocessorDTO").contains("initParams={p=v};");
        assertThat(registry.journal()).containsExactly("s init", "low init", "high init");
        assertThat(get("/c/s?do=forward&with=/t").ok()).isEqualTo("s /c|/t|null");
        assertThat(registry.awaitJournal("low after"))
                .containsExactly(
                        "high before",
                        "low before",
                        "c handleSecurity",
                        "c handleSecurity",
                        "c finishSecurity",
                        "c finishSecurity",
                        "low after");
        get("/c/s?do=throw&with=fault");
        assertThat(registry.journal()).endsWith("c finishSecurity", "low saw fault", "high saw fault");
        assertThat(get("/unmapped").status()).isEqualTo(404);
        assertThat(registry.journal()).containsExactly("high before", "low before", "low after");
        registry.remove(high);
        assertThat(registry.journal()).containsExactly("high destroy");
    }

    @Test
    void aPreprocessorSeesTheBackingContextAndMayAnswer() {
        registry.helper("c", "/c");
        registry.servlet("s", "/s", ".context.select", in("c"));
        registry.ask("alias", "/alias");
        registry.add("Preprocessor", "p", "trait", "answering", "preprocessor.init.p", "v");
        for (String path : List.of("/c/s", "/alias/x", "/unmapped")) {
            assertThat(get(path).ok()).endsWith(" v ||" + path + " true");
        }
    }

    @Test
    void eachListenerHearsOnlyWhatItIsRegisteredFor() {
        registry.servlet("s", "/s");
        Map<String, List<String>> expected = Map.of(
                "ServletContextAttributeListener", List.of("added", "replaced", "removed"),
                "ServletRequestAttributeListener", List.of("added", "replaced", "removed"),
                "HttpSessionAttributeListener", List.of("added", "replaced", "removed"),
                "ServletRequestListener", List.of("requestInitialized", "requestDestroyed"),
                "HttpSessionListener", List.of("sessionCreated", "sessionDestroyed"),
                "HttpSessionIdListener", List.of("sessionIdChanged"));
        expected.keySet().forEach(type -> registry.listener(type, type));
        registry.helper("c", "/c");
        registry.listener(String.join(",", expected.keySet()), "elsewhere", ".context.select", in("c"));
        registry.journal();
        get("/s?do=events").ok();
        Map<String, List<String>> heard = registry.journal().stream()
                .map(entry -> entry.split(" "))
                .collect(Collectors.groupingBy(
                        entry -> entry[0], Collectors.mapping(entry -> entry[1], Collectors.toList())));
        assertThat(heard).isEqualTo(expected);
    }

    @Test
    void listenersOptInAndAreToldInRankingOrder() {
        String type = "ServletRequestListener";
        registry.servlet("s", "/s");
        long low = registry.listener(type + ",HttpSessionListener", "low");
        registry.add(type, "high", ".listener", true, RANK, 1);
        assertThat(registry.dtos(registry.add(type, "out", ".listener", "False")))
                .isEmpty();
        registry.assertFailed(registry.add(type, "bad", ".listener", "yes"), "Listener", 6);
        assertThat(registry.dto(low))
                .contains("javax.servlet.ServletRequestListener", "javax.servlet.http.HttpSessionListener");
        registry.journal();
        get("/s").ok();
        assertThat(registry.journal())
                .containsExactly(
                        "high requestInitialized",
                        "low requestInitialized",
                        "high requestDestroyed",
                        "low requestDestroyed");
    }

    @Test
    void aContextStartsWithItsListenersAndEndsWithThem() {
        registry.servlet("s", "/s", ".context.select", in("c"));
        registry.filter("f", "/*", ".context.select", in("c"));
        registry.listener("ServletContextListener,HttpSessionListener", "l", ".context.select", in("c"));
        long helper = registry.helper("c", "/c");
        assertThat(registry.journal()).containsExactly("l contextInitialized c", "f init", "s init");
        get("/c/s?do=get").ok();
        registry.journal();
        registry.remove(helper);
        assertThat(registry.journal())
                .containsExactly("s destroy", "f destroy", "l sessionDestroyed", "l contextDestroyed c");
    }

    @Test
    void filtersListenersAndErrorPagesJoinTheHttpService() {
        registry.ask("alias", "/early");
        registry.filter("apart", "/*");
        long filter = registry.filter("f", "/*", ".context.select", HTTP_SERVICE);
        registry.listener("ServletRequestListener", "l", ".context.select", HTTP_SERVICE);
        registry.errorPage("page", "409", ".context.select", HTTP_SERVICE);
        registry.ask("alias", "/late");
        assertThat(registry.journal()).containsOnlyOnce("f init");
        for (String alias : List.of("/early", "/late")) {
            assertThat(get(alias + "?do=error&with=409").body()).isEqualTo("page 409 " + alias);
            assertThat(registry.journal())
                    .containsExactly(
                            "l requestInitialized", alias + " handleSecurity", "f before", "l requestDestroyed");
        }
        registry.remove(filter);
        get("/late").ok();
        assertThat(registry.journal()).contains("f destroy").doesNotContain("f before");
    }

    @Test
    void servletsAndResourcesDoNotJoinTheHttpService() {
        registry.assertFailed(registry.servlet("s", "/s", ".context.select", HTTP_SERVICE), "Servlet", 6);
        registry.assertFailed(registry.resource("/r", "/www", ".context.select", HTTP_SERVICE), "Resource", 6);
    }

    @Test
    void theHttpServiceIsTheHighestRankedContextAtTheRoot() {
        registry.ask("alias", "/a");
        registry.helper("top", "/", RANK, Integer.MAX_VALUE);
        registry.helper("deep", "/a/deep");
        registry.servlet("top", "/a/b", ".context.select", in("top"));
        registry.servlet("deep", "/b", ".context.select", in("deep"));
        assertThat(get("/a/b").ok()).isEqualTo("/a |/a|/b");
        assertThat(get("/a/deep/b").ok()).isEqualTo("deep /a/deep|/b|null");
        assertThat(get("/a/deep/c").ok()).isEqualTo("/a |/a|/deep/c");
    }
}
