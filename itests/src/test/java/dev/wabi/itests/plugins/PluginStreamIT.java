package dev.wabi.itests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.plugin.PluginServlet;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

/** An asynchronous request that never ends by itself, while its plugin is updated. */
class PluginStreamIT {
    @Component(service = Servlet.class)
    @PluginServlet(app = "/streaming", name = "stream", patterns = "/stream", asyncSupported = true)
    public static class Endless extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            if (request.getQueryString() != null) {
                request.startAsync().setTimeout(0);
                log("the stream is open");
            }
        }
    }

    @Test
    void itDoesNotKeepTheUpdateWaitingAndEndsAfterTheDrain() {
        try (Wabi server = Wabi.launch()
                        .options("--servlet-api", "4.0")
                        .set("deploy.updateSeconds", 600)
                        .set("app.pluginDrainSeconds", 1)
                        .start();
                RawClient client = server.connect()) {
            server.deploy("/streaming", Archive.war().file("index.html", ""));
            long id = server.installAndStart(Archive.bundle("endless").classes(Endless.class));
            server.awaitStatus("/streaming/stream", 200);
            client.send("GET /streaming/stream?open HTTP/1.1\r\nHost: wabi\r\n\r\n");
            server.awaitOutput("the stream is open");

            server.console("update " + id);
            server.get("/streaming/stream").ok();
            assertThat(client.read().status()).isGreaterThanOrEqualTo(500);
        }
    }
}
