package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.background.Liveness;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Wabi works fully, or it says what is gone and ends with a status other than 0. */
class LivenessIT {
    private static final Archive APP = Archive.war().servlet(Mistakes.class, "/*");

    public static class Mistakes extends HttpServlet {
        private static final List<byte[]> FILLER = new ArrayList<>();

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            switch (request.getPathInfo()) {
                case "/exit" -> quit();
                case "/fill" -> fillHeap();
                case "/end" -> endThread(request.getParameter("name"));
                case "/broken" ->
                    throw new ServletException(new NoClassDefFoundError(
                                    "Could not initialize class " + request.getParameter("name"))
                            .initCause(new ExceptionInInitializerError("Exception java.lang.OutOfMemoryError")));
                case "/brief" -> request.getSession().setMaxInactiveInterval(1);
                default -> response.getWriter().print(request.getSession().isNew() ? "new" : "known");
            }
        }

        @Override
        protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
            log("waiting for the body");
            response.getWriter().print(request.getReader().readLine());
        }

        private void quit() {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("the app's hook ran")));
            System.exit(0);
        }

        private static void fillHeap() {
            // Loaded while there is room.
            LockSupport.parkNanos(System.nanoTime() % 2);
            try {
                while (true) {
                    FILLER.add(new byte[1000]);
                }
            } catch (OutOfMemoryError full) {
                long end = System.nanoTime() + 2_500_000_000L;
                while (System.nanoTime() < end) {
                    LockSupport.parkNanos(100_000_000);
                }
            } finally {
                FILLER.clear();
            }
        }

        /** Does what the JVM does when an Error ends a thread. */
        private static void endThread(String name) {
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (thread.getName().startsWith(name)) {
                    thread.getUncaughtExceptionHandler().uncaughtException(thread, new OutOfMemoryError("test"));
                }
            }
        }
    }

    @Component
    public static class Dead {
        @Activate
        public Dead() {
            Liveness.watch("the test's part", () -> false);
        }
    }

    @Test
    void anAppThatCallsExitIsNamedAndTheStopIsOrderly() {
        try (Wabi wabi = Wabi.launch().deploy("a.war", APP).deploy("b.war", APP).start()) {
            Visitor visitor = wabi.visitor();
            List.of("/a/", "/b/").forEach(visitor::get);
            Outcome end;
            try (RawClient client = wabi.connect()) {
                client.send("GET /a/exit HTTP/1.1\r\nHost: h\r\n\r\n");
                end = wabi.process().awaitExit();
            }
            assertThat(end.status()).isOne();
            assertThat(end.output())
                    .contains("The app /a called System.exit in " + Mistakes.class.getName() + ".quit, line ")
                    .contains("the app's hook ran", "Stopped")
                    .doesNotContain("drainSeconds", "stopSeconds", "Exiting although");
            wabi.start();
            assertThat(visitor.get("/a/").ok()).isEqualTo("known");
            assertThat(visitor.get("/b/").ok()).isEqualTo("known");
        }
    }

    @Test
    void partsThatAreGoneAreNamedAndEndTheProcess() {
        List<String> threads =
                List.of("FelixDispatchQueue", "FelixStartLevel", "FelixLogListener", "CM Configuration Updater");
        try (Wabi wabi = Wabi.launch()
                        .options("--admin-port", "0")
                        .set("http.drainSeconds", 100)
                        .deploy("a.war", APP)
                        .start();
                RawClient slow = wabi.connect()) {
            Visitor admin = AdminPort.of(wabi);
            // This request keeps the stop waiting, and with it the admin port open.
            slow.send("POST /a/ HTTP/1.1\r\nHost: h\r\nContent-Length: 3\r\n\r\n");
            wabi.awaitOutput("waiting for the body");
            long dead = wabi.install(Archive.bundle("test.dead").classes(Dead.class));
            wabi.get("/a/broken?name=org.example.AppsOwn");
            assertThat(admin.get("/health/live").ok()).isEqualTo("live\n");

            wabi.get("/a/broken?name=java.time.Year");
            threads.forEach(name -> wabi.get("/a/end?name=" + name.replace(' ', '+')));
            wabi.console("start " + dead);
            wabi.awaitOutput("Stopping");
            Reply live = admin.get("/health/live");
            assertThat(live.status()).isEqualTo(503);
            assertThat(live.body())
                    .startsWith("not live\n")
                    .contains(threads)
                    .contains("gone: the test's part", "gone: the class java.time.Year")
                    .doesNotContain("AppsOwn");

            assertThat(slow.send("ok\n").read().ok()).isEqualTo("ok");
            Outcome end = wabi.process().awaitExit();
            assertThat(end.status()).isOne();
            assertThat(end.output()).containsSubsequence("Wabi cannot work without", "Stopped");
        }
    }

    @Test
    void afterAFullHeapEverythingWorksOrTheProcessEnds() {
        try (Wabi wabi = Wabi.launch()
                .javaOptions("-Xmx64m")
                .options("--admin-port", "0")
                .set("accessLog.enabled", true)
                .deploy("a.war", APP)
                .start()) {
            Visitor admin = AdminPort.of(wabi);
            wabi.get("/a/brief").ok();
            admin.get("/metrics").ok();
            try (RawClient filler = wabi.connect()) {
                filler.send("GET /a/fill HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n");
                // The end of the connection is all that counts: the answer may be lost to the shortage.
                Unchecked.get(() -> filler.input().readAllBytes());
            }
            try {
                wabi.get("/a/brief?after").ok();
                wabi.awaitOutput("Read " + wabi.write("etc/apps/later.properties", "param.a=b"));
                wabi.drop("later.war", APP);
                wabi.awaitStatus("/later/", 200);
                assertThat(wabi.console("web:list")).contains("/later");
                Project.eventually(() -> {
                    assertThat(admin.get("/metrics").ok()).contains("wabi_sessions{app=\"/a\"} 0.0");
                    assertThat(wabi.base().resolve("logs/access.log")).content().contains("/a/brief?after");
                });
                assertThat(admin.get("/health/live").ok()).isEqualTo("live\n");
            } catch (AssertionError | RuntimeException notWhole) {
                wabi.awaitOutput("Wabi cannot work without");
                assertThat(wabi.process().awaitExit().status()).isOne();
            }
        }
    }
}
