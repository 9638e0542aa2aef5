package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import dev.wabi.api.plugin.PluginServlet;
import dev.wabi.itests.sessions.RedisServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.osgi.service.component.annotations.Component;

/** What the last release stored and exported still works with this build. */
@EnabledIfSystemProperty(
        named = UpgradeIT.RELEASED,
        matches = ".+",
        disabledReason = "-Dwabi.released names no installation of the last release")
class UpgradeIT {
    static final String RELEASED = "wabi.released";

    private static final String LOGIN = """
            <security-constraint>
              <web-resource-collection>
                <web-resource-name>all</web-resource-name><url-pattern>/do/user</url-pattern>
              </web-resource-collection>
              <auth-constraint><role-name>member</role-name></auth-constraint>
            </security-constraint>
            <login-config><auth-method>FORM</auth-method><form-login-config>
              <form-login-page>/login.html</form-login-page><form-error-page>/login.html</form-error-page>
            </form-login-config></login-config>
            <security-role><role-name>member</role-name></security-role>""";
    private static final List<String> PATHS = List.of("/dropped", "/folder", "/shop", "/cluster", "/installed");
    private static final List<String> WITH_LOGIN = List.of("/shop", "/cluster");

    private final Path released = Path.of(System.getProperty(RELEASED));

    public static class Keeper extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Path served = Path.of(getServletContext().getRealPath("/WEB-INF/note.txt"));
            Path work = ((File) getServletContext().getAttribute("javax.servlet.context.tempdir"))
                    .toPath()
                    .resolve("note.txt");
            Object answer = switch (request.getPathInfo()) {
                case "/write" -> List.of(Files.writeString(served, "served"), Files.writeString(work, "work"));
                case "/read" -> Files.readString(served) + " " + Files.readString(work);
                case "/user" -> request.getRemoteUser();
                case "/param" -> getServletContext().getInitParameter("colour");
                default -> {
                    Integer before = (Integer) request.getSession().getAttribute("count");
                    int count = before == null ? 1 : before + 1;
                    request.getSession().setAttribute("count", count);
                    yield count;
                }
            };
            response.getWriter().print(answer);
        }
    }

    @Component(service = Servlet.class)
    @PluginServlet(app = "/shop", name = "extra", patterns = "/extra")
    public static class Extra extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print("plugin");
        }
    }

    private static Archive app(String version) {
        return Archive.war()
                .servlet(Keeper.class, "/do/*")
                .declare(LOGIN)
                .file("login.html", "log in")
                .file("version.txt", version)
                .file("page.jsp", "<%= 6 * 7 %>");
    }

    @Test
    void opensABaseThatTheReleaseFilled() {
        try (RedisServer redis = RedisServer.with()) {
            Launch launch = Wabi.launch()
                    .installation(released)
                    .file("etc/wabi.properties", "sessions.store=" + redis.url())
                    .file("etc/apps/shop.properties", "param.colour=green")
                    .deploy("dropped.war", app("1"))
                    .deploy("cluster.war", app("1").declare("<distributable/>"))
                    .deploy("broken.war", Archive.war().webXml("<servlet>"));
            app("1").explodeTo(launch.base().resolve("deploy/folder"));
            try (Wabi wabi = launch.start()) {
                Visitor visitor = fill(wabi);
                assertThat(wabi.stop()).isZero();

                launch.installation(Project.INSTALLATION);
                wabi.start();
                assertThat(wabi.console("lb")).contains("(" + Project.VERSION + ")");
                assertWhole(wabi, visitor, "2");
                logIn(wabi.visitor(), "/dropped");

                // What this build has made of the base must open too.
                wabi.restart();
                assertWhole(wabi, visitor, "3");
                wabi.console("web:rollback /shop");
                assertThat(visitor.get("/shop/version.txt").ok()).isEqualTo("1");
                assertThat(visitor.get("/shop/do/count").ok()).isEqualTo("4");
                Project.delete(wabi.base().resolve("deploy/dropped.war"));
                wabi.awaitStatus("/dropped/version.txt", 404);
            }
        }
    }

    private static Visitor fill(Wabi wabi) {
        for (String version : List.of("1", "2")) {
            Path war = app(version).toFile();
            wabi.deploy("/shop", war);
            Project.delete(war);
        }
        wabi.console("start " + wabi.install("webbundle:" + app("1").toFile().toUri() + "?Web-ContextPath=/installed"));
        wabi.awaitStatus("/installed/version.txt", 200);
        wabi.installAndStart(Archive.bundle("test.extra").classes(Extra.class));
        wabi.console("web:adduser alice secret-word member");
        Visitor visitor = wabi.visitor();
        WITH_LOGIN.forEach(path -> logIn(visitor, path));
        for (String path : PATHS) {
            visitor.get(path + "/do/write").ok();
            assertThat(visitor.get(path + "/do/count").ok()).isEqualTo("1");
        }
        visitor.get("/shop/page.jsp").ok();
        return visitor;
    }

    private static void logIn(Visitor visitor, String path) {
        assertThat(visitor.get(path + "/do/user").body()).isEqualTo("log in");
        visitor.post(path + "/j_security_check", "j_username=alice&j_password=secret-word");
        assertThat(visitor.get(path + "/do/user").ok()).isEqualTo("alice");
    }

    private static void assertWhole(Wabi wabi, Visitor visitor, String count) {
        for (String path : PATHS) {
            assertThat(visitor.get(path + "/version.txt").ok()).as(path).isEqualTo(path.equals("/shop") ? "2" : "1");
            assertThat(visitor.get(path + "/do/read").ok()).as(path).isEqualTo("served work");
            assertThat(visitor.get(path + "/do/count").ok()).as(path).isEqualTo(count);
        }
        WITH_LOGIN.forEach(
                path -> assertThat(visitor.get(path + "/do/user").ok()).as(path).isEqualTo("alice"));
        assertThat(visitor.get("/shop/page.jsp").ok()).isEqualTo("42");
        assertThat(visitor.get("/shop/extra").ok()).isEqualTo("plugin");
        assertThat(visitor.get("/shop/do/param").ok()).isEqualTo("green");
        assertThat(wabi.console("web:list").lines().filter(line -> line.contains("FAILED")))
                .singleElement()
                .asString()
                .startsWith("/broken");
    }

    @Test
    void eachApiPackageAdmitsHowItHasChanged() throws Exception {
        String api = "bundles/wabi-api.jar";
        try (Processor reporter = new Processor();
                Jar older = new Jar(released.resolve(api).toFile());
                Jar newer = new Jar(Project.INSTALLATION.resolve(api).toFile())) {
            Set<Baseline.Info> packages = new Baseline(reporter, new DiffPluginImpl()).baseline(newer, older, null);
            assertThat(packages).extracting(info -> info.packageName).contains("dev.wabi.api.runtime");
            assertThat(packages.stream()
                            .filter(info -> info.mismatch
                                    || info.packageDiff.getDelta() == Delta.MAJOR
                                    || info.packageDiff.getDelta() == Delta.REMOVED)
                            .map(info -> info.packageName + " is " + info.newerVersion + ", and its "
                                    + info.packageDiff.getDelta() + " change needs " + info.suggestedVersion))
                    .isEmpty();
        }
    }
}
