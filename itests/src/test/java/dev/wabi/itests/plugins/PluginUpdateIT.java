package dev.wabi.itests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.plugin.PluginFilter;
import dev.wabi.api.plugin.PluginResources;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.http.HttpService;

/** No visitor notices that a plugin, a library or a user of the Http Service is updated. */
class PluginUpdateIT {
    private static Wabi server;

    /** What a library offers. */
    public interface Words {
        String word();
    }

    /** Gives the text of its bundle's file {@code word}. */
    @Component(service = Words.class)
    public static class OwnWord implements Words {
        private final String word = WordFile.read();

        @Override
        public String word() {
            return word;
        }
    }

    public static final class WordFile {
        private WordFile() {}

        public static String read() {
            try (InputStream in = WordFile.class.getResourceAsStream("/word")) {
                return new String(in.readAllBytes(), UTF_8);
            } catch (IOException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    /** Marks each response with its bundle's word, unless that tells it to throw or to hang. */
    public static class Marking implements Filter {
        private final String word = WordFile.read();

        @Override
        public void init(FilterConfig config) throws ServletException {
            if (word.equals("throw")) {
                throw new ServletException("no licence");
            } else if (word.equals("hang")) {
                try {
                    new CountDownLatch(1).await();
                } catch (InterruptedException e) {
                    throw new ServletException(e);
                }
            }
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            ((HttpServletResponse) response).setHeader("X-Mark", word);
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {}
    }

    @Component(service = Filter.class)
    @PluginFilter(app = "/one, /two", name = "mark", patterns = "/*")
    public static class Mark extends Marking {}

    @Component(service = Object.class)
    @PluginResources(app = "/one", name = "files", patterns = "/extra/*", folder = "/web")
    public static class Folder {}

    @Component(service = Object.class)
    @PluginResources(app = "/one", name = "views", patterns = "/WEB-INF/views/*", folder = "/views")
    public static class Views {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/byhand", name = "byhand", patterns = "/*")
    public static class ByHand extends Marking {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/stalled,/insisting", name = "stalling", patterns = "/*")
    public static class Stalling extends Marking {}

    @Component(service = Filter.class)
    @PluginFilter(app = "*", name = "everywhere", patterns = "/everywhere")
    public static class Everywhere extends Marking {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/kept", name = "kept", patterns = "/*")
    public static class Kept extends Marking {}

    @Component(
            service = Filter.class,
            property = {"wabi.plugin.app=/before", "wabi.plugin.app=/after", "wabi.plugin.patterns=/both"})
    public static class Both extends Marking {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/wordy", name = "wordy", patterns = "/*")
    public static class Wordy extends Marking {
        @Activate
        public Wordy(@Reference Words words) {}
    }

    public static class Refusing implements BundleActivator {
        @Override
        public void start(BundleContext context) {
            throw new IllegalStateException("not today");
        }

        @Override
        public void stop(BundleContext context) {}
    }

    @Component(immediate = true)
    public static class Aliased {
        @Activate
        public Aliased(@Reference HttpService http) throws Exception {
            http.registerResources("/aliased", "/web", null);
        }
    }

    /** Looks the service up twice in each request. */
    public static class Consumer extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            String first = word();
            LockSupport.parkNanos(5_000_000);
            response.getWriter().print(first.equals(word()) ? first : "changed");
        }

        private String word() {
            BundleContext context = (BundleContext) getServletContext().getAttribute("osgi-bundlecontext");
            ServiceReference<Words> reference = context.getServiceReference(Words.class);
            try {
                return context.getService(reference).word();
            } finally {
                context.ungetService(reference);
            }
        }
    }

    @Component(service = Filter.class)
    @PluginFilter(app = "/busy", name = "busy", patterns = "/*")
    public static class Busy extends Marking {}

    /** Updates a bundle, or else runs until its file is deleted. */
    public static class Worker extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            BundleContext context = (BundleContext) getServletContext().getAttribute("osgi-bundlecontext");
            Bundle plugin = context.getBundle(Long.parseLong(request.getParameter("id")));
            if (request.getParameter("file") == null) {
                try {
                    plugin.update();
                } catch (BundleException e) {
                    throw new ServletException(e);
                }
            } else {
                Path file = Files.createFile(Path.of(request.getParameter("file")));
                while (Files.exists(file)) {
                    LockSupport.parkNanos(1_000_000);
                }
            }
        }
    }

    @BeforeAll
    static void start() {
        server = Wabi.launch()
                .set("deploy.updateSeconds", 3)
                .deploy("stalled.war", app())
                .deploy("insisting.war", app())
                .file("etc/apps/insisting.properties", "plugins.required=stalling")
                .deploy("stalling.jar", plugin("stalling", "hang", Stalling.class))
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aReplacedOrRenamedJarLeavesNoGapAndABrokenOneIsNotUsed() throws IOException {
        server.deploy(
                "/one",
                app().declare("<welcome-file-list><welcome-file>index.html</welcome-file></welcome-file-list>"));
        server.deploy(
                "/two",
                app().declare("<context-param><param-name>wabi.plugins.required</param-name>"
                        + "<param-value>mark</param-value></context-param>"));
        server.drop("mark.jar", withPages("a"));
        server.awaitStatus("/one/extra/", 200);
        server.awaitStatus("/two/", 200);
        try (Clients clients = new Clients(server, "/one/", "/two/", "/one/extra/")) {
            clients.await("200 a app", "200 a page a");
            server.drop("mark.jar", withPages("b"));
            clients.await("200 b app", "200 b page b");
            server.drop("mark.jar", withPages("throw"));
            awaitProblem("/one", "(mark) failed: The plugin mark is rejected: its init threw");
            assertThat(server.get("/two/").header("X-Mark")).isEqualTo("b");
            assertThat(server.get("/one/extra/").ok()).isEqualTo("page b");
            server.drop("mark-2.jar", withPages("c"));
            Files.delete(server.base().resolve("deploy/mark.jar"));
            clients.await("200 c app", "200 c page c");
            assertThat(clients.answers)
                    .containsOnly(
                            "200 a app", "200 a page a", "200 b app", "200 b page b", "200 c app", "200 c page c");
        }
        assertThat(server.get("/one/extra").header("Location")).endsWith("/one/extra/");
        assertThat(server.get("/one/extra/WEB-INF/hidden.jsp").status()).isEqualTo(404);
        assertThat(server.get("/one/WEB-INF/views/view.jsp").status()).isEqualTo(404);
        assertThat(server.get("/one/extra/look.jsp").ok()).isEqualTo("true [/extra/sub/a.css] true view of c");
        server.console("uninstall " + server.bundleId("mark"));
        assertThat(server.get("/one/extra/").status()).isEqualTo(404);
        assertThat(server.get("/two/").status()).isEqualTo(503);
    }

    @Test
    void updateAndRefreshLeaveNoGapAndStopTakesEffectAtOnce() {
        server.deploy("/byhand", app());
        Path jar = plugin("by.hand", "a", ByHand.class).toFile();
        long id = server.install(jar.toUri().toString());
        server.console("start " + id);
        try (Clients clients = new Clients(server, "/byhand/")) {
            clients.await("200 a app");
            plugin("by.hand", "b", ByHand.class).writeTo(jar);
            updateAndRefresh(id);
            clients.await("200 b app");

            plugin("by.hand", "throw", ByHand.class).writeTo(jar);
            server.console("update " + id);
            awaitProblem("/byhand", "its init threw");

            plugin("by.hand", "c", ByHand.class, Refusing.class)
                    .header("Bundle-Activator", Refusing.class.getName())
                    .writeTo(jar);
            server.exec("update " + id);
            awaitProblem("/byhand", "The bundle does not start");

            plugin("by.hand", "hang", ByHand.class).writeTo(jar);
            server.console("update " + id);
            awaitProblem("/byhand", "did not start in time");

            server.deploy("/byhand", app());
            assertThat(server.get("/byhand/").header("X-Mark")).isEqualTo("b");
            assertThat(clients.answers).containsOnly("200 a app", "200 b app");
        }
        server.console("stop " + id);
        assertThat(server.get("/byhand/").header("X-Mark")).isNull();
    }

    @Test
    void anUndoneUpdateStaysAwayAfterACrashUntilItsLibraryComes() {
        server.deploy("/kept", app());
        server.drop("kept.jar", plugin("kept.plugin", "a", Kept.class));
        awaitMark("/kept/", "a");
        try (Clients clients = new Clients(server, "/kept/")) {
            server.drop("kept.jar", plugin("kept.plugin", "b", Kept.class).header("Require-Bundle", "latecomer"));
            awaitProblem("/kept", "needs the bundle latecomer");
            clients.await("200 a app");
            assertThat(clients.answers).containsOnly("200 a app");
        }
        server.kill();
        server.drop("bystander.jar", Archive.bundle("bystander").file("a", ""));
        server.start();
        try (Clients clients = new Clients(server, "/kept/")) {
            awaitProblem("/kept", "needs the bundle latecomer");
            clients.await("200 a app");
            server.drop("latecomer.jar", Archive.bundle("latecomer").file("a", ""));
            clients.await("200 b app");
            assertThat(clients.answers).containsOnly("200 a app", "200 b app");
        }
        assertThat(server.console("web:list")).doesNotContain("latecomer");
    }

    @Test
    void anUpdateWaitsNeitherForTheRequestThatAskedForItNorForOneThatNeverEnds() throws IOException {
        server.deploy(
                "/busy",
                Archive.wab("busy.app", "/busy").servlet(Worker.class, "/work").file("index.html", "app"));
        long id = server.installAndStart(plugin("busy.plugin", "a", Busy.class));
        try (Clients clients = new Clients(server, "/busy/")) {
            server.get("/busy/work?id=" + id).ok();
            assertThat(server.output()).doesNotContain("(busy.plugin) stops while requests");

            Path file = Project.scratch().resolve("running");
            CompletableFuture<Reply> slow = CompletableFuture.supplyAsync(
                    () -> server.get("/busy/work?id=" + id + "&file=" + file), job -> new Thread(job).start());
            Project.eventually(() -> assertThat(file).exists());
            server.console("update " + id);
            assertThat(server.output()).contains("(busy.plugin) stops while requests");
            assertThat(server.get("/busy/").header("X-Mark")).isEqualTo("a");
            Files.delete(file);
            slow.join().ok();
            assertThat(clients.answers).containsOnly("200 a app");
        }
    }

    @Test
    void aPluginThatHangsKeepsNothingWaitingAndIsNamed() {
        assertThat(server.output()).containsPattern("Plugin stalling .* has not joined.*Marking.init");
        assertThat(server.get("/insisting/").status()).isEqualTo(503);
        try (Clients clients = new Clients(server, "/stalled/")) {
            clients.await("200 null app");
            assertThat(server.console("web:plugins")).containsPattern("stalling.*its init has not returned");
            awaitProblem("/stalled", "The plugin stalling has not joined");
            server.drop("stalling.jar", plugin("stalling", "mended", Stalling.class));
            clients.await("200 mended app");
            assertThat(clients.answers).containsOnly("200 null app", "200 mended app");
        }
        awaitMark("/insisting/", "mended");
    }

    @Test
    void neitherAWebBundleNorAPluginMissesTheServiceOfItsLibrary() {
        server.drop("words.jar", library("a"));
        server.drop(
                "consumer.jar",
                Archive.wab("consumer", "/consumer")
                        .header("Import-Package", "javax.servlet,javax.servlet.http,org.osgi.framework")
                        .header("Require-Bundle", "words")
                        .servlet(Consumer.class, "/"));
        server.deploy("/wordy", app());
        // Its WordFile, and so its word, come from the library.
        server.drop("wordy.jar", plugin("wordy.plugin", "unused", Wordy.class).header("Require-Bundle", "words"));
        server.awaitStatus("/consumer/", 200);
        awaitMark("/wordy/", "a");
        try (Clients clients = new Clients(server, "/consumer/", "/wordy/")) {
            clients.await("200 null a", "200 a app");
            server.drop("words.jar", library("b"));
            clients.await("200 null b", "200 b app");
            long id = server.bundleId("words");
            updateAndRefresh(id);
            server.console("update " + id);
            assertThat(server.get("/consumer/").ok()).isEqualTo("b");
            assertThat(clients.answers).containsOnly("200 null a", "200 null b", "200 a app", "200 b app");
        }
    }

    @Test
    void anAliasOutlastsTheUpdateOfItsBundle() {
        long id = server.installAndStart(
                Archive.bundle("aliased").classes(Aliased.class).file("web/a.txt", "text"));
        try (Clients clients = new Clients(server, "/aliased/a.txt")) {
            clients.await("200 null text");
            updateAndRefresh(id);
            server.get("/aliased/a.txt").ok();
            assertThat(clients.answers).containsOnly("200 null text");
        }
        server.console("stop " + id);
        assertThat(server.get("/aliased/a.txt").status()).isEqualTo(404);
    }

    @Test
    void aPluginCanJoinSeveralAppsOrAll() {
        Archive app = app().file("everywhere", "").file("both", "");
        server.deploy("/before", app);
        long id = server.installAndStart(plugin("everywhere", "all", Everywhere.class, Both.class));
        server.deploy("/after", app);
        server.deploy("/other", app);
        assertThat(server.get("/other/both").header("X-Mark")).isNull();
        for (String path : List.of("/before", "/after")) {
            assertThat(server.get(path + "/everywhere").header("X-Mark")).isEqualTo("all");
            assertThat(server.get(path + "/both").header("X-Mark")).isEqualTo("all");
            assertThat(server.console("web:plugins")).containsPattern(path + " +everywhere.*running");
        }
        server.console("uninstall " + id);
    }

    @Test
    void aLazyBundleInTheDeployFolderIsActivated() {
        server.drop(
                "lazy.jar",
                Archive.bundle("lazy").header("Bundle-ActivationPolicy", "lazy").file("a", ""));
        Project.eventually(() -> assertThat(server.console("lb -s")).containsPattern("Active.*\\|lazy "));
    }

    private static void awaitMark(String target, String word) {
        Project.eventually(() -> assertThat(server.get(target).header("X-Mark")).isEqualTo(word));
    }

    private static void awaitProblem(String contextPath, String text) {
        Project.eventually(() -> assertThat(server.console("web:list"))
                .containsPattern("(?m)^" + contextPath + " .*" + Pattern.quote(text)));
    }

    private static void updateAndRefresh(long id) {
        for (int round = 0; round < 3; round++) {
            server.console("update " + id);
            server.console("refresh " + id);
        }
    }

    private static Archive app() {
        return Archive.war().file("index.html", "app");
    }

    private static Archive plugin(String name, String word, Class<?>... components) {
        return Archive.bundle(name)
                .classes(WordFile.class, Marking.class)
                .classes(components)
                .file("word", word);
    }

    private static Archive withPages(String word) {
        return plugin("mark", word, Mark.class, Folder.class, Views.class)
                .file("views/view.jsp", "view of ${'" + word + "'}")
                .file("web/index.jsp", "page <%= \"" + word + "\" %>")
                .file("web/sub/a.css", "")
                .file("web/WEB-INF/hidden.jsp", "hidden")
                .file(
                        "web/look.jsp",
                        "<%= application.getResource(\"/extra/sub/a.css\") != null %>"
                                + " <%= application.getResourcePaths(\"/extra/sub/\") %>"
                                + " <%= application.getResourcePaths(\"/\").contains(\"/extra/\") %>"
                                + " <jsp:include page='/WEB-INF/views/view.jsp'/>");
    }

    private static Archive library(String word) {
        return Archive.bundle("words")
                .header("-exportcontents", Words.class.getPackageName())
                .classes(Words.class, OwnWord.class, WordFile.class)
                .file("word", word);
    }
}
