package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.mapFilter;
import static dev.wabi.itests.servlet.Fixtures.param;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.trail;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.sessions.RedisServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** SRV.8.1 and 7.3, between apps. */
class CrossContextIT {
    private static Wabi wabi;

    public static class Portal extends Cases {
        private RequestDispatcher kept;

        public Object find(HttpServletRequest request, HttpServletResponse response) {
            return getServletContext().getContext(request.getParameter("app")) != null;
        }

        public void forward(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            dispatcher(request).forward(request, response);
        }

        public void include(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            dispatcher(request).include(request, response);
        }

        public void kept(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            kept = kept == null ? dispatcher(request) : kept;
            kept.include(request, response);
        }

        public Object own(HttpServletRequest request, HttpServletResponse response) {
            return request.getSession().getAttribute("n") + " "
                    + request.getSession().getId();
        }

        public void logout(HttpServletRequest request, HttpServletResponse response) {
            request.getSession().invalidate();
        }

        private RequestDispatcher dispatcher(HttpServletRequest request) {
            return getServletContext()
                    .getContext(request.getParameter("app"))
                    .getRequestDispatcher(request.getParameter("to"));
        }
    }

    public static class Portlet extends Cases {
        public Object count(HttpServletRequest request, HttpServletResponse response) {
            HttpSession session = request.getSession();
            int count = session.getAttribute("n") == null ? 1 : (Integer) session.getAttribute("n") + 1;
            session.setAttribute("n", count);
            return count + " " + session.getId() + " "
                    + session.getServletContext().getInitParameter("version");
        }

        public Object renew(HttpServletRequest request, HttpServletResponse response) {
            request.getSession().invalidate();
            return count(request, response);
        }

        public Object loader(HttpServletRequest request, HttpServletResponse response) throws ClassNotFoundException {
            return Thread.currentThread()
                            .getContextClassLoader()
                            .loadClass(getClass().getName())
                    == getClass();
        }

        public Object linger(HttpServletRequest request, HttpServletResponse response) throws InterruptedException {
            log("lingering in the other app");
            while (!Files.exists(Path.of(request.getParameter("until")))) {
                Thread.sleep(10);
            }
            return getServletContext().getAttribute("destroyed") == null ? "alive" : "destroyed";
        }

        @Override
        public void destroy() {
            getServletContext().setAttribute("destroyed", true);
            log("destroyed version " + getServletContext().getInitParameter("version"));
        }
    }

    @BeforeAll
    static void start() {
        Archive portal = Fixtures.war().servlet(Portal.class, "/p/*");
        wabi = Wabi.launch()
                .file("etc/apps/portal.properties", "crossContext=true")
                .file("etc/apps/stopping.properties", "stopFirst=true")
                .file("etc/apps/incomplete.properties", "plugins.required=absent")
                .deploy("portal.war", portal)
                .deploy("plain.war", portal)
                .deploy("portlet.war", portlet("1"))
                .deploy("incomplete.war", portlet("1"))
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void onlyAnAppWithTheSettingFindsAnother() {
        assertThat(wabi.get("/portal/p/find?app=/portlet/below").ok()).isEqualTo("true");
        assertThat(wabi.get("/portal/p/find?app=/nowhere").ok()).isEqualTo("false");
        assertThat(wabi.get("/plain/p/find?app=/portlet").ok()).isEqualTo("false");
    }

    @Test
    void aForwardHasThePathsFiltersAndLoaderOfTheTarget() {
        assertThat(seen(wabi.get("/portal/p/forward?app=/portlet&to=/e/a")))
                .containsEntry("context", "/portlet")
                .containsEntry("uri", "/portlet/e/a")
                .containsEntry("forward.context_path", "/portal")
                .containsEntry("trail", "mark");
        assertThat(wabi.get("/portal/p/forward?app=/portlet&to=/p/loader").ok()).isEqualTo("true");
    }

    @Test
    void anIncludeKeepsThePathsOfTheCaller() {
        assertThat(seen(wabi.get("/portal/p/include?app=/portlet&to=/e/a")))
                .containsEntry("context", "/portal")
                .containsEntry("include.context_path", "/portlet");
        assertThat(wabi.get("/portal/p/include?app=/portlet&to=/WEB-INF/a.txt").ok())
                .isEqualTo("file");
    }

    @Test
    void anAppThatLacksARequiredPluginStaysClosed() {
        assertThat(wabi.get("/portal/p/forward?app=/incomplete&to=/e/a").status())
                .isEqualTo(503);
    }

    @Test
    void theTargetHasASessionOfItsOwnThatHangsOnTheCallers() {
        assertSessionFollowsCaller(wabi);
    }

    @Test
    void soHasATargetWhoseSessionsAreInRedis() {
        try (RedisServer redis = RedisServer.with();
                Wabi node = Wabi.launch()
                        .options("--sessions", redis.url())
                        .file("etc/apps/portal.properties", "crossContext=true")
                        .deploy(
                                "portal.war",
                                Fixtures.war().servlet(Portal.class, "/p/*").declare("<distributable/>"))
                        .deploy("portlet.war", portlet("1").declare("<distributable/>"))
                        .start()) {
            assertSessionFollowsCaller(node);
        }
    }

    private static void assertSessionFollowsCaller(Wabi server) {
        Visitor visitor = server.visitor();
        String count = "/portal/p/include?app=/portlet&to=/p/count";
        visitor.get(count);
        String id = visitor.cookie("JSESSIONID");
        assertThat(visitor.get(count).ok()).isEqualTo("2 " + id + " 1");
        assertThat(visitor.get("/portal/p/own").ok()).isEqualTo("null " + id);
        assertThat(visitor.get(count.replace("count", "renew")).ok()).isEqualTo("1 " + id + " 1");
        visitor.get("/portal/p/logout");
        assertThat(visitor.get(count).ok()).startsWith("1 ").doesNotContain(id);
    }

    @Test
    void aSwapWaitsForARequestFromAnotherApp() throws IOException {
        wabi.deploy("/slow", portlet("slow-1"));
        Path signal = Project.scratch().resolve("go");
        CompletableFuture<Reply> lingering = CompletableFuture.supplyAsync(
                () -> wabi.get("/portal/p/include?app=/slow&to=/p/linger&until=" + signal),
                work -> new Thread(work).start());
        wabi.awaitOutput("lingering in the other app");
        new Thread(() -> wabi.deploy("/slow", portlet("slow-2"))).start();
        Project.eventually(() -> assertThat(wabi.get("/slow/p/count").body()).endsWith("slow-2"));
        assertThat(wabi.output()).doesNotContain("destroyed version slow-1");
        Files.createFile(signal);
        assertThat(lingering.join().ok()).isEqualTo("alive");
        wabi.awaitOutput("destroyed version slow-1");
    }

    @Test
    void noCallAndNoSessionIsLostInASwapEvenThroughAKeptDispatcher() {
        for (String call : new String[] {"kept?app=/swapped", "include?app=/stopping"}) {
            String path = call.substring(call.indexOf('/'));
            wabi.deploy(path, portlet("1"));
            Visitor visitor = wabi.visitor();
            AtomicInteger calls = new AtomicInteger();
            AtomicBoolean swapped = new AtomicBoolean();
            String target = "/portal/p/" + call + "&to=/p/count";
            Runnable count = () -> assertThat(visitor.get(target).ok()).startsWith(calls.incrementAndGet() + " ");
            count.run();
            CompletableFuture<Void> load = CompletableFuture.runAsync(
                    () -> {
                        while (!swapped.get()) {
                            count.run();
                        }
                    },
                    work -> new Thread(work).start());
            wabi.deploy(path, portlet("2"));
            swapped.set(true);
            load.join();
            assertThat(visitor.get(target).ok())
                    .startsWith(calls.incrementAndGet() + " ")
                    .endsWith(" 2");
        }
    }

    private static Archive portlet(String version) {
        return Fixtures.war()
                .servlet(Portlet.class, "/p/*")
                .file("WEB-INF/a.txt", "file")
                .declare(param("context-param", "version", version))
                .declare(echo("e", "/e/*") + trail("mark") + mapFilter("mark", "/e/*", "FORWARD"));
    }
}
