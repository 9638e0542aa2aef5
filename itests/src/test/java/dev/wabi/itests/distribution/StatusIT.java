package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import org.junit.jupiter.api.Test;

/** The console, health and metrics agree on which apps work. */
class StatusIT {
    public static class Fails extends HttpServlet {
        @Override
        public void init() throws ServletException {
            throw new ServletException("no database\nready");
        }
    }

    @Test
    void anAppWithAFaultIsNeverShownAsFine() {
        Archive page = Archive.war().file("index.html", "hello");
        Archive faulty = Archive.war()
                .classes(Fails.class)
                .declare("<servlet><servlet-name>db</servlet-name><servlet-class>" + Fails.class.getName()
                        + "</servlet-class><load-on-startup>1</load-on-startup></servlet>");
        try (Wabi wabi = Wabi.launch()
                .options("--admin-port", "0")
                .file("etc/apps/needy.properties", "plugins.required=guard")
                .deploy("needy.war", page)
                .deploy("broken.war", Archive.war().webXml("<servlet>"))
                .start()) {
            Visitor admin = AdminPort.of(wabi);
            Reply none = admin.get("/health/ready");
            assertThat(none.status()).isEqualTo(503);
            assertThat(none.body())
                    .contains("apps: none can serve", "app /broken: FAILED: ", "app /needy: The required plugin guard");

            assertThat(wabi.deploy("/good", page)).doesNotContain("roblem");
            assertThat(wabi.deploy("/faulty", faulty)).contains("with problems", "no database");
            assertThat(wabi.console("web:list"))
                    .containsPattern("/needy .*guard")
                    .containsPattern("/faulty .*no database");
            assertThat(wabi.console("web:info /faulty")).containsPattern("Problem .*no database");

            assertThat(admin.get("/health/ready").ok().lines().map(line -> line.split(":", 2)[0]))
                    .containsExactly("ready", "app /broken", "app /faulty", "app /needy");
            assertThat(admin.get("/health/ready?app=/good").status()).isEqualTo(200);
            for (String query : new String[] {"app=/faulty", "app=/needy", "app=/absent", "app=/good&app=/broken"}) {
                assertThat(admin.get("/health/ready?" + query).status())
                        .as(query)
                        .isEqualTo(503);
            }
            Project.eventually(() -> assertThat(admin.get("/metrics").ok().lines())
                    .contains(
                            "wabi_app_up{app=\"/good\"} 1.0",
                            "wabi_app_up{app=\"/faulty\"} 0.0",
                            "wabi_app_up{app=\"/needy\"} 0.0",
                            "wabi_app_up{app=\"/broken\"} 0.0",
                            "wabi_deploys_total{app=\"/good\",outcome=\"deployed\"} 1.0",
                            "wabi_deploys_total{app=\"/faulty\",outcome=\"deployed\"} 0.0",
                            "wabi_deploys_total{app=\"/faulty\",outcome=\"failed\"} 1.0"));

            wabi.console("stop " + wabi.bundleId("dev.wabi.sessions"));
            Project.eventually(() -> assertThat(admin.get("/metrics").ok()).contains("wabi_app_up{app=\"/good\"} 0.0"));
            assertThat(admin.get("/health/ready").status()).isEqualTo(503);
            assertThat(wabi.console("web:list")).doesNotContainPattern("/good +DEPLOYED");
        }
    }
}
