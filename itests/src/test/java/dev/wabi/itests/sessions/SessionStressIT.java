package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import org.junit.jupiter.api.Test;

/** Sessions in memory, with a heap that is nearly full or too small, and with an app that hangs. */
class SessionStressIT {
    /** The app. Each request adds to a count in its session, and to the session what its parameters ask for. */
    public static class Hoarder extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            HttpSession session = request.getSession();
            Integer count = (Integer) session.getAttribute("count");
            session.setAttribute("count", count == null ? 1 : count + 1);
            if (request.getParameter("text") != null) {
                // As bytes, a text outside ASCII is larger than it is in the heap.
                session.setAttribute("text", "\u00e9".repeat(Integer.parseInt(request.getParameter("text"))));
            }
            if (request.getParameter("stuck") != null) {
                session.setAttribute("stuck", new Stuck());
            }
            response.getWriter().print(session.getAttribute("count"));
        }
    }

    public static class Stuck implements Serializable {
        private void writeObject(ObjectOutputStream out) {
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    @Test
    void sessionsThatFillTheHeapSurviveASwapARestartAndASmallerHeap() {
        Launch launch = Wabi.launch().javaOptions("-Xmx128m");
        try (Wabi wabi = launch.start()) {
            wabi.deploy("/shop", war("v1"));
            Visitor visitor = wabi.visitor();
            Visitor absent = wabi.visitor();
            visitor.get("/shop/count?text=1000").ok();
            absent.get("/shop/count?text=1000").ok();
            List<Visitor> crowd = Stream.generate(wabi::visitor).limit(350).toList();
            crowd.forEach(each -> each.get("/shop/count?text=200000").ok());

            wabi.deploy("/shop", war("v2"));
            wabi.awaitOutput("Undeployed /shop");
            assertThat(visitor.get("/shop/count").ok()).isEqualTo("2");
            assertThat(wabi.stop()).isZero();
            assertThat(wabi.output()).doesNotContain("OutOfMemoryError");

            launch.javaOptions("-Xmx48m");
            wabi.start();
            assertThat(wabi.output()).contains("352 sessions stay on disk", "the heap may be too small");
            assertThat(visitor.get("/shop/count").ok()).isEqualTo("3");
            assertThat(wabi.get("/shop/count").ok()).isEqualTo("1");
            List<Integer> statuses =
                    crowd.stream().map(each -> each.get("/shop/count").status()).toList();
            assertThat(statuses).containsOnly(200, 503);
            assertThat(wabi.stop()).isZero();
            assertThat(wabi.output()).doesNotContain("OutOfMemoryError");

            launch.javaOptions("-Xmx160m");
            wabi.start();
            assertThat(visitor.get("/shop/count").ok()).isEqualTo("4");
            assertThat(absent.get("/shop/count").ok()).isEqualTo("2");
            assertThat(crowd.stream().map(each -> each.get("/shop/count").ok()))
                    .containsExactlyElementsOf(statuses.stream()
                            .map(status -> status == 200 ? "3" : "2")
                            .toList());
            assertThat(wabi.output()).doesNotContain("stay on disk");
            assertThat(wabi.base().resolve("data/sessions")).isEmptyDirectory();
        }
    }

    @Test
    void aSessionThatHangsIsCountedAndFailsTheStopButTheOthersAreSaved() {
        try (Wabi wabi = Wabi.launch()
                .set("sessions.callbackSeconds", 3)
                .set("deploy.stopSeconds", 1)
                .start()) {
            wabi.deploy("/shop", war("v1"));
            Visitor visitor = wabi.visitor();
            visitor.get("/shop/count").ok();
            wabi.get("/shop/count?stuck").ok();

            assertThat(wabi.stop()).isNotZero();
            assertThat(wabi.output()).contains("/shop: 1 session is lost", "Stuck.writeObject");
            wabi.start();
            assertThat(visitor.get("/shop/count").ok()).isEqualTo("2");
        }
    }

    private static Archive war(String version) {
        return Archive.war()
                .servlet(Hoarder.class, "/count")
                .classes(Stuck.class)
                .file("version.txt", version);
    }
}
