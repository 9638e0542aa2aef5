package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import org.junit.jupiter.api.Test;

/** Servlets that fail to load, or to end. */
class FaultyPartsIT {
    public static class FailsOnce extends HttpServlet {
        private static final AtomicInteger ATTEMPTS = new AtomicInteger();

        @Override
        public void init() throws ServletException {
            if (ATTEMPTS.incrementAndGet() == 1) {
                throw new ServletException("not yet");
            }
        }

        @Override
        public void destroy() {
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    public static class Farewell implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {}

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            event.getServletContext().log("the listener heard of the end");
        }
    }

    @Test
    void aFailedLoadIsListedWhileItLastsAndADestroyThatHangsIsLeftBehind() {
        Archive app = Archive.war().servlet(FailsOnce.class, "/s").listener(Farewell.class);
        try (Wabi wabi =
                Wabi.launch().set("deploy.stopSeconds", 1).deploy("a.war", app).start()) {
            assertThat(wabi.get("/a/s").status()).isEqualTo(500);
            assertThat(wabi.console("web:list")).contains("The servlet FailsOnce failed to load", "not yet");
            assertThat(wabi.get("/a/s").status()).isEqualTo(405);
            assertThat(wabi.console("web:list")).doesNotContain("failed to load");
            wabi.stop();
            assertThat(wabi.output())
                    .contains(
                            "/a did not stop within 1 s (deploy.stopSeconds); it was in " + FailsOnce.class.getName(),
                            "the listener heard of the end");
        }
    }
}
