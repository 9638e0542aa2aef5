package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.relay;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.servlet.ServletException;
import javax.servlet.SingleThreadModel;
import javax.servlet.UnavailableException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

/** SRV.2. */
class ServletLifeIT {
    private final Wabi wabi = Wabi.shared();
    private final Journal journal = new Journal(Project.scratch().resolve("journal"));

    /** Answers only when two requests are inside its class at once. */
    @SuppressWarnings("deprecation")
    public static class Lonely extends HttpServlet implements SingleThreadModel {
        private static final CyclicBarrier BOTH = new CyclicBarrier(2);
        private static final AtomicInteger INSTANCES = new AtomicInteger();

        private int number;

        @Override
        public void init() {
            number = INSTANCES.incrementAndGet();
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(Cases.outcome(() -> {
                BOTH.await(1, TimeUnit.MINUTES);
                return number;
            }));
        }

        @Override
        public void destroy() {
            Journal.note(getServletContext(), "destroyed " + number);
        }
    }

    public static class Moody extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            Journal.note(getServletContext(), "served");
            String seconds = request.getParameter("away");
            if (seconds != null) {
                throw seconds.isEmpty()
                        ? new UnavailableException("for good")
                        : new UnavailableException("a pause", Integer.parseInt(seconds));
            }
        }

        @Override
        public void destroy() {
            Journal.note(getServletContext(), "destroyed");
        }
    }

    public static class FailsOnce extends Moody {
        private static final AtomicBoolean TRIED = new AtomicBoolean();

        @Override
        public void init() throws ServletException {
            if (!TRIED.getAndSet(true)) {
                throw new ServletException("not yet");
            }
        }
    }

    @Test
    void aSingleThreadModelServletHasAnInstanceForEachRequest() throws IOException {
        wabi.deploy("/lonely", app().servlet(Lonely.class, "/"));
        CompletableFuture<String> other =
                CompletableFuture.supplyAsync(() -> wabi.get("/lonely/").ok());
        assertThat(List.of(wabi.get("/lonely/").ok(), other.join())).containsExactlyInAnyOrder("1", "2");
        wabi.console("web:undeploy /lonely");
        assertThat(journal.take()).containsExactlyInAnyOrder("destroyed 1", "destroyed 2");
    }

    @Test
    void aPermanentlyUnavailableServletIsDestroyedAndItsCallerIsNot() throws IOException {
        wabi.deploy("/gone", app().servlet(Moody.class, "/moody").file("a.txt", "a"));
        assertThat(wabi.get(relay("/gone/relay?away", "forward:/moody")).status())
                .isEqualTo(404);
        assertThat(wabi.get("/gone/moody").status()).isEqualTo(404);
        assertThat(wabi.get(relay("/gone/relay", "include:/moody")).status()).isEqualTo(200);
        assertThat(wabi.get(relay("/gone/relay", "forward:/moody")).status()).isEqualTo(503);
        assertThat(journal.take()).containsExactly("served", "destroyed");
        assertThat(wabi.get(relay("/gone/relay", "forward:/a.txt")).ok()).isEqualTo("a");
    }

    @Test
    void aTemporarilyUnavailableServletGetsNoRequestsUntilItsTimeIsUp() throws IOException {
        wabi.deploy(
                "/pause",
                app().servlet(Moody.class, "/long").declare(Fixtures.servlet("short", Moody.class, "", "/short")));
        assertThat(wabi.get("/pause/long?away=600").status()).isEqualTo(503);
        assertThat(Integer.parseInt(wabi.get("/pause/long").header("Retry-After")))
                .isBetween(1, 600);
        assertThat(wabi.get(relay("/pause/relay", "forward:/long")).header("Retry-After"))
                .matches("\\d+");
        assertThat(wabi.get(relay("/pause/relay", "include:/long")).header("Retry-After"))
                .isNull();
        assertThat(journal.take()).containsExactly("served");
        assertThat(wabi.get("/pause/short?away=1").status()).isEqualTo(503);
        wabi.awaitStatus("/pause/short", 200);
    }

    @Test
    void aServletWhoseInitFailsIsNotDestroyedAndIsTriedAgain() throws IOException {
        wabi.deploy("/again", app().classes(Moody.class).servlet(FailsOnce.class, "/"));
        assertThat(wabi.get("/again/").status()).isEqualTo(500);
        assertThat(wabi.get("/again/").status()).isEqualTo(200);
        assertThat(journal.take()).containsExactly("served");
    }

    private Archive app() {
        return Fixtures.war().classes(Journal.class).declare(journal.contextParam());
    }
}
