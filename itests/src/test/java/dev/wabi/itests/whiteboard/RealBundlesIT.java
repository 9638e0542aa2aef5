package dev.wabi.itests.whiteboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.Base64;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Bundles that were written for Felix HTTP, unmodified and side by side in deploy/. */
class RealBundlesIT {
    private static final String[] ADMIN = {
        "Authorization", "Basic " + Base64.getEncoder().encodeToString("admin:admin".getBytes(UTF_8))
    };
    private static Wabi wabi;

    @BeforeAll
    static void start() {
        Launch launch = Wabi.launch()
                .options("--servlet-api", "4.0")
                .deploy("ROOT.war", Archive.war().file("index.html", "the root app"))
                .deploy("settings.jar", Archive.bundle("settings").classes(HealthSettings.class));
        for (String name : List.of(
                "org.apache.felix.webconsole-4.9.10",
                "org.apache.felix.webconsole.plugins.ds-2.2.0",
                "org.apache.felix.inventory-1.1.0",
                "commons-fileupload-1.5",
                "commons-io-2.11.0",
                "encoder-1.2.3",
                "org.apache.felix.healthcheck.core-2.0.14",
                "org.apache.felix.healthcheck.api-2.0.4",
                "cxf-rt-transports-http-3.5.10",
                "cxf-core-3.5.10",
                "xmlschema-core-2.3.1",
                "jakarta.activation-api-1.2.2",
                "jakarta.xml.bind-api-2.3.3",
                "jakarta.xml.soap-api-1.4.2",
                "jakarta.xml.ws-api-2.3.3")) {
            launch.deploy(name + ".jar", Artifacts.get(name + ".jar"));
        }
        wabi = launch.start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void theWebConsoleShowsBundlesAndComponentsAfterItsLogin() {
        assertThat(wabi.awaitStatus("/system/console/bundles", 401).header("WWW-Authenticate"))
                .startsWith("Basic");
        assertThat(wabi.get("/system/console/bundles", ADMIN).ok()).contains("dev.wabi.whiteboard");
        assertThat(wabi.get("/system/console/components.json", ADMIN).ok()).contains("dev.wabi.whiteboard.Whiteboard");
        assertThat(wabi.get("/system/console/res/ui/webconsole.css", ADMIN).header("Content-Type"))
                .startsWith("text/css");
        assertThat(wabi.get("/system/console", ADMIN).header("Location")).contains("/system/console/bundles");
        assertThat(wabi.get("/").ok()).isEqualTo("the root app");
    }

    @Test
    void theHealthCheckServletAnswers() {
        assertThat(wabi.awaitStatus("/system/health.json", 200).body()).contains("\"overallResult\"");
    }

    @Test
    void cxfListsItsServices() {
        assertThat(wabi.awaitStatus("/cxf", 200).body()).contains("No services have been found");
    }

    @Test
    void theyComeBackAfterTheDispatcherRestarts() {
        wabi.console("stop dev.wabi.dispatcher; start dev.wabi.dispatcher");
        wabi.awaitStatus("/system/console/bundles", 401);
        wabi.awaitStatus("/system/health.json", 200);
        wabi.awaitStatus("/cxf", 200);
    }

    /** The health check's servlet runs only once it is configured. */
    @Component
    public static class HealthSettings {
        @Activate
        public HealthSettings(@Reference ConfigurationAdmin admin) throws IOException {
            admin.getFactoryConfiguration(
                            "org.apache.felix.hc.core.impl.servlet.HealthCheckExecutorServlet", "test", "?")
                    .update(new Hashtable<>(Map.of("servletPath", "/system/health")));
        }
    }
}
