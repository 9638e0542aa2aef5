package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.errorPage;
import static dev.wabi.itests.servlet.Fixtures.mapFilter;
import static dev.wabi.itests.servlet.Fixtures.relay;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.trail;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** SRV.6.2.4 and SRV.6.2.5. */
class FilterIT {
    private static final Wabi WABI = Wabi.shared();

    @Test
    void firstExampleAMappingWithoutDispatchersIsForClientsOnly() {
        deployExample("/example1", mapFilter("Logging Filter", "/products/*"));
        assertThat(waysThatPassTheFilter("/example1")).containsExactly("request");
    }

    @Test
    void secondExampleAServletNameWithInclude() {
        deployExample("/example2", mapFilter("Logging Filter", "#ProductServlet", "INCLUDE"));
        assertThat(waysThatPassTheFilter("/example2"))
                .containsExactly("include:/products/a", "include:#ProductServlet");
    }

    @Test
    void thirdExampleAPatternWithForwardAndRequest() {
        deployExample("/example3", mapFilter("Logging Filter", "/products/*", "FORWARD", "REQUEST"));
        assertThat(waysThatPassTheFilter("/example3")).containsExactly("request", "forward:/products/a");
    }

    @Test
    void eachDispatcherTypeHasItsOwnFilters() {
        Archive app = Fixtures.war()
                .declare(echo("target", "/target")
                        + errorPage(404, "/target")
                        + trail("none")
                        + mapFilter("none", "/target"));
        for (String type : List.of("REQUEST", "FORWARD", "INCLUDE", "ERROR")) {
            app.declare(trail(type) + mapFilter(type, "/target", type));
        }
        WABI.deploy("/types", app);

        assertThat(seen(WABI.get("/types/target"))).containsEntry("trail", "none REQUEST");
        assertThat(seen(WABI.get(relay("/types/relay", "forward:/target")))).containsEntry("trail", "FORWARD");
        assertThat(seen(WABI.get(relay("/types/relay", "include:/target")))).containsEntry("trail", "INCLUDE");
        assertThat(seen(WABI.get("/types/missing"))).containsEntry("trail", "ERROR");
    }

    @Test
    void filtersRunInTheOrderOfTheirMappingsPatternsFirstAndEachOnce() {
        WABI.deploy(
                "/order",
                Fixtures.war()
                        .declare(echo("target", "*.do")
                                + trail("named")
                                + trail("B")
                                + trail("A")
                                + mapFilter("named", "#target")
                                + mapFilter("A", "*.do")
                                + mapFilter("B", "/*")
                                + mapFilter("A", "/x/*")
                                + mapFilter("B", "#target")));
        assertThat(seen(WABI.get("/order/x/y.do"))).containsEntry("trail", "A B named");
    }

    @Test
    void aCatchAllFilterSeesTheDefaultServletFilesAndMissingFiles() {
        String all = trail("all") + mapFilter("all", "/*");
        WABI.deploy("/catch-files", Fixtures.war().declare(all).file("a.txt", "a"));
        WABI.deploy("/catch-own", Fixtures.war().declare(all + echo("fallback", "/")));
        for (String target :
                List.of("/catch-files/a.txt", "/catch-files/missing", "/catch-files/", "/catch-own/", "/catch-own/x")) {
            assertThat(WABI.get(target).header("X-Trail")).as(target).isEqualTo("all");
        }
    }

    private static void deployExample(String path, String mapping) {
        WABI.deploy(
                path,
                Fixtures.war().declare(echo("ProductServlet", "/products/*") + trail("Logging Filter") + mapping));
    }

    private static List<String> waysThatPassTheFilter(String app) {
        return Stream.of(
                        "request",
                        "forward:/products/a",
                        "include:/products/a",
                        "forward:#ProductServlet",
                        "include:#ProductServlet")
                .filter(way -> seen(WABI.get(way.equals("request") ? app + "/products/a" : relay(app + "/relay", way)))
                        .containsKey("trail"))
                .toList();
    }
}
