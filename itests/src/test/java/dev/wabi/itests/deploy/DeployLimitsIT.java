package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitEntered;
import static dev.wabi.itests.deploy.Apps.awaitListed;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.bundleAt;
import static dev.wabi.itests.deploy.Apps.inBackground;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.open;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Every wait and every archive is bounded. */
class DeployLimitsIT {
    private static Wabi server;

    @BeforeAll
    static void start() {
        server = Wabi.launch()
                .set("deploy.startSeconds", 12)
                .set("deploy.drainSeconds", 1)
                .set("deploy.reserveSeconds", 1)
                .set("app.holdSeconds", 1)
                .set("deploy.maxEntries", 50)
                .set("deploy.maxUnpackedBytes", 1_000_000)
                .set("deploy.maxDescriptorBytes", 5000)
                .set("deploy.maxDescriptorDepth", 8)
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aStartPastItsLimitFailsAndIsUndoneWhenItEnds() {
        Path gate = newFile();
        Path journal = newFile();
        server.deploy("/late", war("1"));
        try (Crowd crowd = new Crowd(server, "/late")) {
            Outcome outcome = server.tryDeploy("/late", scripted(war("2"), "gate", gate, "journal", journal));
            assertThat(outcome.output()).contains("did not start within 12 s", "Scripted.contextInitialized");
            crowd.awaitProgress();
            open(gate);
            Project.eventually(() -> assertThat(journal).content().endsWith("listener destroy\n"));
        }
        assertVersion(server, "/late", "1");
    }

    @Test
    void aRequestThatNeverEndsDoesNotKeepAnUpdateWaiting() {
        Path gate = newFile();
        server.deploy("/stuck", war("1"));
        CompletableFuture<Reply> stuck = inBackground(() -> server.get("/stuck/probe/slow?q=" + gate));
        awaitEntered(gate);
        server.console("update " + bundleAt(server, "/stuck"));
        server.awaitOutput("deploy.drainSeconds");
        awaitVersion(server, "/stuck", "1");
        open(gate);
        stuck.join();
    }

    @Test
    void aBundleThatDoesNotComeBackAnswers503() {
        server.deploy("/away", war("1"));
        server.console("stop -t " + bundleAt(server, "/away"));
        for (int i = 0; i < 3; i++) {
            Reply reply = server.get("/away/version.txt");
            assertThat(reply.status()).isEqualTo(503);
            assertThat(reply.header("Retry-After")).isNotNull();
        }
    }

    @Test
    void archivesPastALimitAreRefusedAndLeaveNothing() throws IOException {
        Archive many = war("x");
        IntStream.range(0, 50).forEach(i -> many.file("f" + i, ""));
        Map<String, Archive> refused = Map.of(
                "deploy.maxEntries", many,
                "deploy.maxUnpackedBytes", war("x").file("zeros", new byte[1_000_000]),
                "would leave the app's folder", war("x").file("../../../escaped", "x"));
        refused.forEach((reason, app) ->
                assertThat(server.tryDeploy("/refused", app).output()).contains(reason));
        assertThat(listed(server, "/refused")).isEmpty();
        assertThat(server.base().resolve("data/deployer/apps/refused")).doesNotExist();

        long id = server.installAndStart(wab("climber", "/climber", "x").file("../../../escaped", "x"));
        awaitListed(server, "/climber", "FAILED");
        assertThat(server.base().resolve("data/deployer/unpacked/" + id)).doesNotExist();
        try (Stream<Path> files = Files.walk(server.base().getParent())) {
            assertThat(files).noneMatch(file -> file.endsWith("escaped"));
        }
    }

    @Test
    void aBundleInstalledByHandIsBoundedToo() {
        server.installAndStart(wab("bomb", "/bomb", "x").file("zeros", new byte[1_000_000]));
        awaitListed(server, "/bomb", "FAILED", "deploy.maxUnpackedBytes");
    }

    @Test
    void descriptorsPastALimitAreRefused() {
        assertThat(server.tryDeploy("/long", war("x").declare("<!--" + "x".repeat(5000) + "-->"))
                        .output())
                .contains("5000 bytes");
        assertThat(server.tryDeploy("/deep", war("x").declare("<a>".repeat(9) + "</a>".repeat(9)))
                        .output())
                .contains("web.xml", "8");
    }
}
