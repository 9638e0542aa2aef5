package dev.wabi.itests.apps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Third-party WARs, unchanged and together in one server with default settings. */
class RealAppsIT {
    private static final Map<String, String> WARS = Map.of(
            "axis2", "axis2-webapp-1.6.2.war",
            "cas", "cas-server-webapp-3.3.1.war",
            "hawtio", "hawtio-web-1.4.10.war",
            "jolokia", "jolokia-war-1.3.7.war",
            "pax-simple", "war-simple-4.2.2.war",
            "pax-war", "war-4.2.2.war",
            "shiro", "samples-web-1.4.2.war");

    private static Wabi wabi;

    @BeforeAll
    static void start() {
        Launch launch = Wabi.launch();
        WARS.forEach((name, file) -> launch.deploy(name + ".war", Artifacts.get(file)));
        wabi = launch.start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void axis2() {
        beforeAndAfterARedeploy("axis2", Axis2Visit::run);
    }

    @Test
    void cas() {
        beforeAndAfterARedeploy("cas", CasVisit::run);
    }

    @Test
    void shiro() {
        beforeAndAfterARedeploy("shiro", ShiroVisit::run);
    }

    @Test
    void jolokia() {
        Visitor client = wabi.visitor();
        byte[] search = "{\"type\":\"search\",\"mbean\":\"straße:*\"}".getBytes(UTF_8);

        assertThat(client.get("/jolokia/version").ok()).contains("\"agent\":\"1.3.7\"");
        assertThat(client.get("/jolokia/read/java.lang%3Atype=Memory/Verbose").ok())
                .contains("\"value\":false");
        assertThat(client.send("POST", "/jolokia/", search, "Content-Type", "application/json;charset=utf-8")
                        .bytes())
                .asString(UTF_8)
                .contains("straße", "\"status\":200");
        assertThat(client.get("/jolokia/WEB-INF/web.xml").status()).isEqualTo(404);
    }

    @Test
    void hawtio() {
        Reply start = wabi.get("/hawtio/");

        assertThat(start.ok()).contains("hawtio");
        assertThat(start.header("X-Frame-Options")).as("set by a filter").isEqualTo("SAMEORIGIN");
        assertThat(wabi.get("/hawtio/app/app.js").bytes()).hasSizeGreaterThan(1_000_000);
        assertThat(wabi.get("/hawtio/jolokia/search/hawtio:type=About").ok())
                .as("open, because an env-entry says so")
                .contains("[\"hawtio:type=About\"]");
    }

    @Test
    void paxWebSamples() {
        Visitor visitor = wabi.visitor();

        assertThat(visitor.get("/pax-simple/").ok()).contains("from JSP").doesNotContain("<%");
        assertThat(visitor.cookie("JSESSIONID")).isNotNull();
        assertThat(visitor.get("/pax-war/wc").ok()).contains("(url pattern)");
        assertThat(visitor.get("/pax-war/wc/sn").ok()).contains("(servlet name)");
        assertThat(visitor.get("/pax-war/wc/subjsp").ok()).contains("Hello World");
        assertThat(visitor.get("/pax-war/absent.jsp").body()).contains("Error Page");
    }

    private static void beforeAndAfterARedeploy(String name, Consumer<Wabi> visit) {
        visit.accept(wabi);
        wabi.deploy("/" + name, Artifacts.get(WARS.get(name)));
        visit.accept(wabi);
    }
}
