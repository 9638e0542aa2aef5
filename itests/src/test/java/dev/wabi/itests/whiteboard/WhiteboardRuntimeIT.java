package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.support.Project.eventually;
import static dev.wabi.itests.whiteboard.Registry.RANK;
import static dev.wabi.itests.whiteboard.Registry.get;
import static dev.wabi.itests.whiteboard.Registry.in;
import static dev.wabi.itests.whiteboard.Registry.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.osgi.service.component.annotations.Component;

/** OSGi Compendium 140.9 and 140.12, and what the console says. */
class WhiteboardRuntimeIT {
    private static final String NEEDS_WHITEBOARD =
            "osgi.implementation;filter:=\"(&(osgi.implementation=osgi.http)(version>=1.1)(!(version>=2)))\"";

    @RegisterExtension
    final Registry registry = new Registry("control");

    @Test
    void theRuntimeAndTheHttpServiceSayWhereTheyListen() {
        String port = Integer.toString(server().port());
        for (String service : List.of("runtime", "httpService")) {
            assertThat(registry.ask(service, "osgi.http.endpoint")).isEqualTo("[" + server().url("/") + "]");
            assertThat(registry.ask(service, "org.osgi.service.http.port")).isEqualTo(port);
        }
        assertThat(registry.ask("framework", "org.osgi.service.http.port")).isEqualTo(port);
        assertThat(registry.ask("runtime", "osgi.http.service.id"))
                .isEqualTo("[" + registry.ask("httpService", "service.id") + "]");
        assertThat(registry.ask("dtos", ""))
                .containsPattern("ServiceReferenceDTO .* id=" + registry.ask("runtime", "service.id") + ";");
    }

    @Test
    void theChangeCountRisesWithEachChange() {
        List<Long> counts = new ArrayList<>(List.of(changeCount()));
        long servlet = registry.servlet("s", "/s");
        counts.add(changeCount());
        registry.modify(servlet, ".servlet.pattern", "invalid");
        counts.add(changeCount());
        registry.remove(servlet);
        counts.add(changeCount());
        registry.ask("alias", "/alias");
        counts.add(changeCount());
        assertThat(counts).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void theDtosDescribeAContextAndItsServices() {
        long helper = registry.helper("c", "/c", "context.init.p", "v");
        long servlet = registry.servlet("s", "/s", ".context.select", in("c"), "servlet.init.q", "w");
        get("/c/s?do=set&with=tea").ok();
        assertThat(registry.dto(helper))
                .startsWith("ServletContextDTO")
                .contains("name=c;", "contextPath=/c;", "initParams={p=v};", "shared=tea")
                .doesNotContain("opaque");
        assertThat(registry.dto(servlet))
                .contains("name=" + Probe.class.getName() + ";", "servletInfo=about s;", "initParams={q=w};")
                .contains("servletContextId=" + helper + ";", "asyncSupported=false;", "multipartEnabled=false;")
                .contains("multipartLocation=null;", "multipartMaxFileSize=0;");
        assertThat(registry.ask("dtos", "")).containsPattern("ServletContextDTO .*contextPath=; .*name=default;");
    }

    @Test
    void theRequestInfoNamesWhatWouldRun() {
        long helper = registry.helper("c", "/c");
        long servlet = registry.servlet("s", "/s/*", ".context.select", in("c"));
        long resource = registry.resource("/r/*", "/www", ".context.select", in("c"));
        long low = registry.filter("low", "/*", ".context.select", in("c"));
        long high = registry.filter("high", "/s/*", ".context.select", in("c"), RANK, 1);
        registry.filter("forwards", "/*", ".context.select", in("c"), ".filter.dispatcher", "FORWARD");
        assertThat(registry.ask("request", "/c/s/x"))
                .contains("path=/c/s/x; resourceDTO=null; servletContextId=" + helper + ";");
        assertThat(idsFor("/c/s/x")).containsExactly(high, low, servlet);
        assertThat(idsFor("/c/r/a.txt")).containsExactly(low, resource);
        assertThat(idsFor("/c/none")).isEmpty();
    }

    @Test
    void aliasesHaveNegativeIds() {
        registry.ask("alias", "/alias");
        assertThat(idsFor("/alias/x")).singleElement().matches(id -> id < 0);
        assertThat(registry.dto(idsFor("/alias").get(0))).contains("servletContextId=-1;", "servletInfo=about /alias;");
    }

    @Test
    void theConsoleAndTheLogSayWhyAServiceIsNotUsed() {
        registry.servlet("s", "/s", ".servlet.name", "winner");
        registry.servlet("s", "/s", ".servlet.name", "loser");
        registry.servlet("s", "/broken", ".servlet.name", "broken", "trait", "failing");
        registry.servlet("s", "/lonely", ".servlet.name", "lonely", ".context.select", in("gone"));
        registry.servlet("s", "typo", ".servlet.name", "typo", "servlet.init.size", 3);
        registry.filter("f", "/*", ".filter.name", "audit");
        assertThat(server().console("web:plugins"))
                .containsPattern("/  whiteboard servlet winner on /s  bundle control \\[\\d+]  running")
                .containsPattern(
                        "servlet loser on /s .*rejected: it is shadowed by the servlet winner of bundle control")
                .containsPattern("servlet broken .*rejected: .*ServletException: no database")
                .containsPattern("servlet lonely .*rejected: no context matches .*name=gone")
                .containsPattern(
                        "servlet typo .*rejected: osgi.http.whiteboard.servlet.pattern is \"typo\", and must be");
        assertThat(server().console("web:explain /s"))
                .containsPattern("(?s)whiteboard context default.*servlet +winner.*handleSecurity.*filter +audit")
                .containsPattern("not used +servlet loser .*shadowed")
                .doesNotContain("lonely");
        assertThat(server().console("web:explain /gone/lonely"))
                .containsPattern("not used +servlet lonely .*no context");
        server().awaitOutput("servlet.init.size is 3, and must be a String");
        server().awaitOutput("does not use the servlet typo");
        assertThat(server().output())
                .containsOnlyOnce("does not use the servlet broken")
                .contains("does not use the servlet lonely");
    }

    @Test
    void theBundleProvidesTheCapabilities() {
        long user = server().installAndStart(Archive.bundle("needy")
                .file("a.txt", "")
                .header(
                        "Require-Capability",
                        NEEDS_WHITEBOARD
                                + ",osgi.service;filter:=\"(objectClass=org.osgi.service.http.runtime.HttpServiceRuntime)\""
                                + ",osgi.service;filter:=\"(objectClass=org.osgi.service.http.HttpService)\""
                                + ",osgi.contract;filter:=\"(&(osgi.contract=JavaAnnotation)(version=1.3))\""
                                + ",osgi.contract;filter:=\"(&(osgi.contract=JavaServlet)(version=3.1))\""));
        assertThat(server().console("inspect req osgi.implementation " + user)).contains("dev.wabi.whiteboard");
        server().console("uninstall " + user);
    }

    @Test
    void onServlet24AServiceOrARequirementIsToldOfTheFlag() {
        Wabi old = Wabi.shared();
        List<Path> files = List.of(
                old.drop("wb-service.jar", Archive.bundle("wb.service").classes(Plain.class)),
                old.drop(
                        "wb-needs.jar",
                        Archive.bundle("wb.needs").file("a", "").header("Require-Capability", NEEDS_WHITEBOARD)),
                old.drop(
                        "wb-imports.jar",
                        Archive.bundle("wb.imports")
                                .file("a", "")
                                .header("Import-Package", "org.osgi.service.http.context")));
        try {
            for (String cause : List.of("bundle wb.service", "osgi.implementation", "org.osgi.service.http.context")) {
                eventually(
                        () -> assertThat(old.output()).containsPattern(cause + ".*Http Whiteboard.*--servlet-api 4.0"));
            }
            assertThat(old.console("web:plugins")).containsPattern("on /wb-plain .*--servlet-api 4.0");
            assertThat(old.console("web:explain /wb-plain")).contains("--servlet-api 4.0");
        } finally {
            files.forEach(Project::delete);
            eventually(() -> assertThat(old.console("lb -s")).doesNotContain("|wb."));
        }
    }

    @Component(service = Servlet.class, property = "osgi.http.whiteboard.servlet.pattern=/wb-plain")
    public static class Plain extends HttpServlet {}

    private long changeCount() {
        return Long.parseLong(registry.ask("runtime", "service.changecount"));
    }

    /** Those of the filters, then that of the servlet or resource. */
    private List<Long> idsFor(String path) {
        return Pattern.compile(" serviceId=(-?\\d+);")
                .matcher(registry.ask("request", path))
                .results()
                .map(found -> Long.valueOf(found.group(1)))
                .toList();
    }
}
