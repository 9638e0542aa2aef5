package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.config.StopProblem;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** The order of a stop. */
class ShutdownIT {
    public static class Slow extends HttpServlet {
        private volatile boolean hookRan;

        @Override
        public void init() {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> hookRan = true));
        }

        @Override
        protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
            System.out.println("request began");
            String body = request.getReader().readLine();
            response.getWriter().print(body + " hookRan=" + hookRan);
            System.out.println("request ended");
        }

        @Override
        public void destroy() {
            log("servlet destroyed");
        }
    }

    @Component
    public static class Loses {
        @Activate
        public Loses(BundleContext context) {
            context.registerService(StopProblem.class, new StopProblem("3 sessions were lost"), null)
                    .unregister();
        }
    }

    @Test
    void aLossGivesStatus1() {
        try (Wabi wabi = Wabi.launch().start()) {
            wabi.installAndStart(Archive.bundle("test.loses").classes(Loses.class));
            assertThat(wabi.stop()).isOne();
            assertThat(wabi.output()).contains("Ending with status 1: 3 sessions were lost");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIGTERM", "exit"})
    void requestsFinishBeforeAppsStop(String how) {
        try (Wabi wabi = Wabi.launch()
                        .deploy("slow.war", Archive.war().servlet(Slow.class, "/"))
                        .start();
                RawClient client = wabi.connect()) {
            client.send("POST /slow/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nla");
            wabi.awaitOutput("request began");
            if (how.equals("SIGTERM")) {
                wabi.process().terminate();
            } else {
                wabi.process().type(how);
            }
            wabi.awaitOutput("Stopping");
            assertThat(client.send("te\n").read().ok()).isEqualTo("late hookRan=false");
            Outcome end = wabi.process().awaitExit();
            assertThat(end.status()).isZero();
            assertThat(end.output())
                    .containsSubsequence("request ended", "servlet destroyed", "Stopped")
                    .doesNotContain("Exception");
        }
    }
}
