package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.bundleAt;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Old versions leave memory, and those that cannot are named. */
class LeakIT {
    private static final String NO_LEAKS = "No stopped version";
    private static Wabi server;

    @BeforeAll
    static void start() {
        server = Wabi.launch()
                .javaOptions("-XX:MaxMetaspaceSize=64m", "-Xmx128m")
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    /** Puts a class of the app on the stack of the compiler. */
    public static class Forwarding extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            request.getRequestDispatcher("/page.jsp").forward(request, response);
        }
    }

    @Test
    void theAppThatCompilesTheFirstPageCanLeave() {
        try (Wabi server = Wabi.launch().start()) {
            server.deploy("/first", Archive.war().servlet(Forwarding.class, "/").file("page.jsp", "page"));
            assertThat(server.get("/first/view").ok()).isEqualTo("page");
            server.console("web:undeploy /first");
            Project.eventually(() -> assertThat(server.console("web:leaks")).doesNotContain("/first"));
        }
    }

    @Test
    void twoHundredRedeploysWithJspAndADriverLeaveNoLoader() throws IOException {
        Path app = clinging(war("1"))
                .file("WEB-INF/classes/META-INF/services/java.sql.Driver", Clinging.OwnDriver.class.getName())
                .file("page.jsp", "${bean.size} <%= 1 + 1 %>")
                .toFile();
        Visitor visitor = server.visitor();
        for (int i = 0; i < 200; i++) {
            server.deploy("/redeployed", app);
            assertThat(visitor.get("/redeployed/cling").ok()).isEqualTo("kept true");
            assertThat(visitor.get("/redeployed/page.jsp").ok()).isEqualTo("1 2");
        }
        long last = bundleAt(server, "/redeployed");
        server.console("web:undeploy /redeployed");
        Project.eventually(() -> assertThat(server.console("web:leaks")).doesNotContain("/redeployed"));
        try (Stream<Path> folders = Files.list(server.base().resolve("data/deployer/unpacked"))) {
            assertThat(folders.map(folder -> Long.parseLong(folder.getFileName().toString())))
                    .noneMatch(id -> id > last - 200 && id <= last);
        }
    }

    @Test
    void aHundredUpdatesOfABundleLeaveNoLoader() {
        long id = server.installAndStart(clinging(wab("updated", "/updated", "1")));
        server.awaitStatus("/updated/cling", 200);
        for (int i = 0; i < 100; i++) {
            server.console("update " + id);
            assertThat(server.get("/updated/cling").ok()).isEqualTo("kept true");
        }
        server.console("refresh " + id);
        server.console("stop " + id);
        server.console("start " + id);
        assertThat(server.awaitStatus("/updated/cling", 200).body())
                .as("the driver outlasts a stop, as its class does")
                .isEqualTo("kept true");
        server.console("uninstall " + id);
        Project.eventually(() -> assertThat(server.console("web:leaks")).doesNotContain("/updated"));
    }

    @Test
    void aVersionThatLeftAThreadIsNamedWithIt() {
        server.deploy("/leaking", clinging(war("1")));
        server.get("/leaking/cling?thread=forgotten-timer").ok();
        server.console("web:undeploy /leaking");
        assertThat(server.console("web:leaks"))
                .containsPattern("/leaking .*forgotten-timer")
                .doesNotContain(NO_LEAKS);
    }

    private static Archive clinging(Archive app) {
        return app.servlet(Clinging.class, "/cling").file("WEB-INF/classes/words.properties", "word=kept");
    }
}
