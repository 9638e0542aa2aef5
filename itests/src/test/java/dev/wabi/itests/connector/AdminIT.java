package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static dev.wabi.itests.connector.Servers.metric;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.runtime.HealthCheck;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

class AdminIT {
    @Component
    public static class Sick implements HealthCheck {
        @Override
        public String name() {
            return "disk";
        }

        @Override
        public String problem() {
            return "is full";
        }
    }

    private final Wabi wabi = Servers.roomy();
    private final Visitor admin = Servers.admin(wabi);

    @Test
    void aFailingCheckEndsReadinessAndNotLiveness() {
        assertThat(admin.get("/health/ready").ok()).isEqualTo("ready\n");
        long bundle = wabi.installAndStart(Archive.bundle("test.sick").classes(Sick.class));
        try {
            Reply unready = admin.get("/health/ready");
            assertThat(unready.status()).isEqualTo(503);
            assertThat(unready.body()).isEqualTo("not ready\ndisk: is full\n");
            assertThat(metric(wabi, "wabi_health_check_up{check=\"disk\"}")).isZero();
            assertThat(admin.get("/health/live").ok()).isEqualTo("live\n");
        } finally {
            wabi.console("uninstall " + bundle);
        }
        assertThat(metric(wabi, "wabi_ready")).isOne();
    }

    @Test
    void eachPortServesOnlyItsOwn() {
        assertThat(admin.get("/p/do/ignore").status()).isEqualTo(404);
        assertThat(admin.post("/metrics", "").status()).isEqualTo(405);
        assertThat(admin.get("/metrics?x").header("Content-Type")).startsWith("text/plain; version=0.0.4");
        assertThat(wabi.get("/metrics").status()).isEqualTo(404);
        assertThat(Servers.tight().output()).doesNotContain("Health and metrics");
        assertThat(Servers.tight().base().resolve("logs/access.log")).doesNotExist();
    }

    @Test
    void metricsAreKeptPerApp() {
        wabi.deploy("/counted", Servers.probe());
        wabi.get("/counted/do/session");
        wabi.get("/counted/do/session");
        wabi.get("/counted/missing");
        wabi.tryDeploy(
                "/counted", Servers.probe().declare("<listener><listener-class>Missing</listener-class></listener>"));

        try (Gate gate = new Gate();
                RawClient blocked = gate.send(wabi, "/counted")) {
            gate.awaitEntered(1);
            Project.eventually(() -> assertThat(admin.get("/metrics").ok().lines())
                    .contains(
                            "wabi_requests_total{app=\"/counted\",status=\"200\"} 2.0",
                            "wabi_requests_total{app=\"/counted\",status=\"404\"} 1.0",
                            "wabi_request_duration_seconds_count{app=\"/counted\"} 3",
                            "wabi_requests_in_flight{app=\"/counted\"} 1.0",
                            "wabi_sessions{app=\"/counted\"} 2.0",
                            "wabi_app_up{app=\"/counted\"} 1.0",
                            "wabi_deploys_total{app=\"/counted\",outcome=\"deployed\"} 1.0",
                            "wabi_deploys_total{app=\"/counted\",outcome=\"failed\"} 1.0",
                            "wabi_deploys_total{app=\"/p\",outcome=\"deployed\"} 1.0"));
            gate.open();
            blocked.read().ok();
        }
        assertThat(metric(wabi, "jvm_memory_used_bytes{area=\"heap\"}")).isPositive();
    }

    @Test
    void theAccessLogHasAnswersAndRefusals() {
        try (RawClient client = wabi.connect()) {
            client.send(head("GET /p/do/ignore?logged", "Referer: http://h/", "User-Agent: a \"b\""))
                    .read();
            client.send(head("GET /logged\u00e9")).read();
        }
        Project.eventually(() -> assertThat(Files.readString(wabi.base().resolve("logs/access.log")))
                .containsPattern("(?m)^127.0.0.1 - - \\[\\d\\d/\\w{3}/\\d{4}(:\\d\\d){3} [+-]\\d{4}] "
                        + Pattern.quote("\"GET /p/do/ignore?logged HTTP/1.1\" 200 7 \"http://h/\" \"a \\\"b\\\"\"")
                        + "$")
                .contains("\"GET /logged\\xe9 HTTP/1.1\" 400 "));
    }
}
