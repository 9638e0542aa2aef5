package dev.wabi.itests.plugins;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.param;
import static dev.wabi.itests.servlet.Fixtures.relay;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.plugin.PluginFilter;
import dev.wabi.api.plugin.PluginListener;
import dev.wabi.api.plugin.PluginResources;
import dev.wabi.api.plugin.PluginServlet;
import dev.wabi.api.plugin.Position;
import dev.wabi.itests.servlet.Fixtures;
import dev.wabi.itests.servlet.Journal;
import dev.wabi.itests.servlet.Trail;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Bundles that add filters, servlets, listeners and files to a running app. */
class PluginIT {
    private static final Wabi WABI = Wabi.shared();

    private final Journal journal = new Journal(Project.scratch().resolve("journal"));
    private final List<Long> installed = new ArrayList<>();

    @Component(service = Filter.class)
    @PluginFilter(
            app = "/host",
            name = "gate",
            patterns = "/*",
            position = Position.BEFORE,
            dispatchers = {DispatcherType.REQUEST, DispatcherType.FORWARD})
    public static class Gate extends Trail {
        private ServletContext context;
        private volatile boolean destroyed;

        @Override
        public void init(FilterConfig config) {
            super.init(config);
            context = config.getServletContext();
            Journal.note(context, "gate+");
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            request.setAttribute(
                    "gateLoader",
                    Thread.currentThread().getContextClassLoader() == getClass().getClassLoader());
            request.setAttribute("gateSees", context.getInitParameter("version"));
            super.doFilter(request, response, chain);
            if (destroyed) {
                throw new IllegalStateException("Destroyed while a request was inside");
            }
        }

        @Override
        public void destroy() {
            destroyed = true;
            Journal.note(context, "gate-");
        }
    }

    @Component(service = Filter.class)
    @PluginFilter(app = "/host", name = "low", servlets = "page")
    public static class Low extends Trail {}

    @Component(service = Filter.class, property = "service.ranking:Integer=5")
    @PluginFilter(app = "/host", name = "high", patterns = "/page")
    public static class High extends Trail {}

    @Component(service = Servlet.class, scope = ServiceScope.PROTOTYPE, property = "wabi.plugin.init.greeting=hello")
    @PluginServlet(
            app = "/host",
            name = "added",
            patterns = {"/added", "/admin/added"})
    public static class Added extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Journal.note(getServletContext(), "serving");
            request.getInputStream().readAllBytes();
            response.getWriter()
                    .print(getInitParameter("greeting") + " "
                            + getServletContext().getInitParameter("version") + " "
                            + (Thread.currentThread().getContextClassLoader()
                                    == getClass().getClassLoader()));
        }

        @Override
        public void destroy() {
            Journal.note(getServletContext(), "added-");
        }
    }

    @Component(service = Object.class)
    @PluginResources(app = "/host", name = "assets", patterns = "/assets/*", folder = "/web")
    public static class Assets {}

    @Component
    @PluginListener(app = "/host", name = "ear")
    public static class Ear implements ServletContextListener, HttpSessionListener, ServletRequestListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            Journal.note(event.getServletContext(), "context+");
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            Journal.note(event.getServletContext(), "context-");
        }

        @Override
        public void requestInitialized(ServletRequestEvent event) {
            ((HttpServletRequest) event.getServletRequest()).getSession();
        }

        @Override
        public void requestDestroyed(ServletRequestEvent event) {
            ((HttpServletRequest) event.getServletRequest()).getSession().invalidate();
        }

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            Journal.note(event.getSession().getServletContext(), "session+");
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            Journal.note(event.getSession().getServletContext(), "session-");
        }
    }

    @Component(service = Servlet.class)
    @PluginServlet(app = "/host", name = "usurper", patterns = "/page")
    public static class Usurper extends HttpServlet {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/host", name = "odd", patterns = "page*")
    public static class Odd extends Trail {}

    @Component(service = Filter.class)
    @PluginFilter(app = "/host", name = "broken", patterns = "/*")
    public static class Broken extends Trail {
        @Override
        public void init(FilterConfig config) {
            throw new IllegalStateException("no licence");
        }
    }

    @Component(service = Filter.class)
    @PluginFilter(app = "/no-such-host", name = "lost", patterns = "/*")
    public static class Lost extends Trail {}

    public static class Loader extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter()
                    .print(Thread.currentThread().getContextClassLoader()
                            == getClass().getClassLoader());
        }
    }

    @AfterEach
    void cleanUp() {
        installed.forEach(id -> WABI.exec("uninstall " + id));
        WABI.exec("web:undeploy /host");
    }

    @Test
    void filtersJoinInTheirPlacesWithTheirOwnLoaderAndTouchNoOtherApp() {
        WABI.deploy("/host", host("1"));
        WABI.deploy("/bystander", host("1"));
        long id = install(Gate.class, Low.class, High.class);

        assertThat(seen(WABI.get("/host/page")))
                .containsEntry("trail", "gate own high low")
                .containsEntry("gateLoader", "true");
        assertThat(WABI.get("/host/loader").ok()).isEqualTo("true");
        assertThat(seen(WABI.get("/bystander/page"))).containsEntry("trail", "own");
        assertThat(WABI.console("web:explain /host/page"))
                .containsSubsequence("gate", "test.plugin", "own", "web.xml:", "high", "low");
        assertThat(WABI.console("web:info /host")).contains("gate", "bundle test.plugin [" + id + "]");

        WABI.console("stop " + id);
        assertThat(seen(WABI.get("/host/page"))).containsEntry("trail", "own");
    }

    @Test
    void servletsAndFilesAreServedUnderTheAppsFiltersAndConstraints() {
        install(Added.class, Assets.class);
        WABI.deploy(
                "/host",
                host("1")
                        .declare(
                                "<security-constraint><web-resource-collection><web-resource-name>admin</web-resource-name><url-pattern>/admin/*</url-pattern></web-resource-collection><auth-constraint/></security-constraint>"));

        assertThat(WABI.get("/host/added").ok()).isEqualTo("hello 1 true");
        assertThat(WABI.get("/host/admin/added").status()).isEqualTo(403);
        Reply file = WABI.get("/host/assets/sub/a.css");
        assertThat(file.ok() + " " + file.header("Content-Type") + " " + file.header("X-Trail"))
                .isEqualTo("body{} text/css own");
        assertThat(WABI.get("/host/assets/sub").header("Location")).endsWith("/host/assets/sub/");
        assertThat(WABI.get("/host/assets/sub/").status()).isEqualTo(404);
    }

    @Test
    void aListenerHearsOfItsOwnStayAndOfTheAppsEvents() throws IOException {
        WABI.deploy("/host", host("1"));
        long id = install(Ear.class);
        WABI.get("/host/page").ok();
        WABI.console("stop " + id);
        WABI.get("/host/page").ok();
        assertThat(journal.take()).containsExactly("context+", "session+", "session-", "context-");
    }

    @Test
    void contributionsStayAcrossASwapAndSeeTheNewVersion() throws IOException {
        WABI.deploy("/host", host("1"));
        install(Gate.class, Added.class);
        WABI.deploy("/host", host("2"));

        assertThat(seen(WABI.get("/host/page"))).containsEntry("gateSees", "2");
        assertThat(WABI.get("/host/added").ok()).isEqualTo("hello 2 true");
        Project.eventually(() -> assertThat(journal.peek()).containsExactlyInAnyOrder("gate+", "added-", "serving"));
        WABI.console("web:undeploy /host");
        assertThat(journal.take()).containsExactlyInAnyOrder("gate+", "gate-", "serving", "added-", "added-");
    }

    @Test
    void aPluginLeavesOnlyWhenItsRequestsHave() {
        WABI.deploy("/host", host("1"));
        long id = install(Added.class);
        try (RawClient slow = WABI.connect().send("GET /host/added HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\n")) {
            Project.eventually(() -> assertThat(journal.peek()).containsExactly("serving"));
            CompletableFuture<String> stop = CompletableFuture.supplyAsync(() -> WABI.console("stop " + id));
            Project.eventually(
                    () -> assertThat(WABI.console("web:explain /host/added")).doesNotContain("test.plugin"));
            Project.eventually(() -> assertThat(journal.peek()).containsExactly("serving"));

            assertThat(slow.send("x").read().ok()).isEqualTo("hello 1 true");
            stop.join();
            Project.eventually(() -> assertThat(journal.peek()).containsExactly("serving", "added-"));
        }
    }

    @Test
    void anAppAnswers503WhileARequiredPluginIsMissingAndMayRefuseTheRest() {
        WABI.deploy(
                "/host",
                host("1")
                        .declare(param("context-param", "wabi.plugins.required", "gate")
                                + param("context-param", "wabi.plugins.accept", "false")));
        assertThat(WABI.get("/host/page").status()).isEqualTo(503);

        long id = install(Gate.class, High.class);
        assertThat(seen(WABI.get("/host/page"))).containsEntry("trail", "gate own");
        assertThat(WABI.console("web:info /host")).containsPattern("high.*refuses contributions");

        WABI.console("stop " + id);
        assertThat(WABI.get("/host/page").status()).isEqualTo(503);
        assertThat(WABI.console("web:explain /host/page")).contains("required plugins are missing: gate");
    }

    @Test
    void rejectedContributionsAreListedWithTheirReasons() {
        WABI.deploy("/host", host("1"));
        install(Usurper.class, Odd.class, Broken.class, Lost.class);

        assertThat(seen(WABI.get("/host/page")))
                .containsEntry("servlet", "page")
                .containsEntry("trail", "own");
        assertThat(WABI.console("web:plugins"))
                .containsPattern("usurper.*/page belongs to servlet page")
                .containsPattern("odd.*the pattern page\\*")
                .containsPattern("broken.*no licence")
                .containsPattern("lost.*no app runs");
    }

    @Test
    void aFilterComesAndGoesAHundredTimesUnderLoadAndEachRequestSeesAllOrNothing() throws Exception {
        WABI.deploy("/host", host("1"));
        String location = plugin(Gate.class).toFile().toUri().toString();
        Set<String> trails = ConcurrentHashMap.newKeySet();
        AtomicBoolean done = new AtomicBoolean();
        ExecutorService threads = Executors.newFixedThreadPool(3);
        Runnable visitor = () -> {
            try (RawClient client = WABI.connect()) {
                for (int requests = 0; requests < 2_000_000 && !done.get(); requests++) {
                    trails.add(seen(client.get(relay("/host/relay", "forward:/page")))
                            .get("trail"));
                }
            }
        };
        List<Future<?>> visitors = Stream.<Future<?>>generate(() -> threads.submit(visitor))
                .limit(3)
                .toList();
        try {
            for (int round = 0; round < 100; round++) {
                long id = WABI.install(location);
                WABI.console("start " + id);
                WABI.console("uninstall " + id);
            }
        } finally {
            done.set(true);
            threads.shutdown();
        }
        for (Future<?> each : visitors) {
            each.get();
        }
        assertThat(trails).containsExactlyInAnyOrder("own", "gate own gate");
        assertThat(journal.take()).hasSize(200);
        assertThat(WABI.output()).doesNotContain("Destroyed while a request was inside");
    }

    private Archive host(String version) {
        return Fixtures.war()
                .servlet(Loader.class, "/loader")
                .declare(journal.contextParam()
                        + param("context-param", "version", version)
                        + echo("page", "/page")
                        + Fixtures.trail("own")
                        + Fixtures.mapFilter("own", "/*"));
    }

    private static Archive plugin(Class<?>... components) {
        return Archive.bundle("test.plugin")
                .classes(Trail.class, Journal.class)
                .classes(components)
                .file("web/sub/a.css", "body{}");
    }

    private long install(Class<?>... components) {
        long id = WABI.installAndStart(plugin(components));
        installed.add(id);
        return id;
    }
}
