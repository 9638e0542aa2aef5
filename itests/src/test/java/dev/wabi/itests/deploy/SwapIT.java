package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitEntered;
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
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Updates that no visitor notices. */
class SwapIT {
    private final Wabi server = Wabi.shared();

    @Test
    void fiftySwapsLoseNoRequestAndNoCount() {
        server.deploy("/swapped", war("0"));
        try (Crowd crowd = new Crowd(server, "/swapped")) {
            for (int i = 1; i <= 50; i++) {
                if (i % 2 == 0) {
                    server.drop("swapped.war", war("v" + i));
                    awaitVersion(server, "/swapped", "v" + i);
                } else {
                    server.deploy("/swapped", war("v" + i));
                    assertVersion(server, "/swapped", "v" + i);
                }
                crowd.awaitProgress();
            }
        }
        Project.eventually(() -> assertThat(server.console("lb -s").lines().filter(row -> row.contains("|swapped ")))
                .hasSize(1));
    }

    @Test
    void theOldVersionsBundleIsGoneWhenTheCommandReturnsAndItsFilesFollow() {
        server.deploy("/tidied", war("1"));
        long old = bundleAt(server, "/tidied");
        Path unpacked = server.base().resolve("data/deployer/unpacked");
        assertThat(unpacked.resolve(Long.toString(old))).isDirectory();

        assertThat(server.console("web:deploy '" + war("2").toFile() + "' /tidied; lb -s"))
                .containsOnlyOnce("|tidied ");
        assertThat(unpacked.resolve(Long.toString(old))).doesNotExist();
        Project.eventually(() -> assertThat(unpacked.toFile().list()).noneMatch(name -> name.startsWith(old + ".")));
    }

    @Test
    void fiftyUpdatesAndRefreshesLoseNoRequestAndNoCount() {
        Path file = wab("updated", "/updated", "0").toFile();
        long id = server.install(file.toUri().toString());
        server.console("start " + id);
        awaitVersion(server, "/updated", "0");
        try (Crowd crowd = new Crowd(server, "/updated")) {
            for (int i = 1; i <= 50; i++) {
                wab("updated", "/updated", "v" + i).writeTo(file);
                server.console("update " + id);
                if (i % 10 == 0) {
                    server.console("refresh " + id);
                }
                assertVersion(server, "/updated", "v" + i);
                crowd.awaitProgress();
            }
        }
    }

    @Test
    void aBrokenVersionLeavesTheOldOneServing() {
        server.deploy("/steady", war("good"));
        Map<String, Archive> broken = Map.of(
                "the listener is broken", scripted(war("bad"), "fail", "listener"),
                "the filter is broken", scripted(war("bad"), "fail", "filter"),
                "the servlet is broken", scripted(war("bad"), "fail", "servlet"),
                "com.acme.Absent",
                        war("bad").declare("<listener><listener-class>com.acme.Absent</listener-class></listener>"),
                "web.xml", war("bad").webXml("<servlet>"),
                "the package com.acme.absent",
                        wab("steady", "/steady", "bad").header("Import-Package", "com.acme.absent"));
        try (Crowd crowd = new Crowd(server, "/steady")) {
            broken.forEach((reason, app) -> {
                Outcome outcome = server.tryDeploy("/steady", app);
                assertThat(outcome.status()).isNotZero();
                assertThat(outcome.output()).contains(reason);
                assertThat(listed(server, "/steady"))
                        .contains("DEPLOYED", reason)
                        .hasLineCount(1);
                assertVersion(server, "/steady", "good");
                crowd.awaitProgress();
            });
            server.deploy("/steady", war("mended"));
        }
        assertThat(listed(server, "/steady")).doesNotContain("failed");
    }

    @Test
    void aServletThatFailsInBothVersionsDoesNotStopTheSwap() {
        server.deploy("/limping", scripted(war("1"), "fail", "servlet"));
        assertThat(listed(server, "/limping")).contains("DEPLOYED", "the servlet is broken");
        server.deploy("/limping", scripted(war("2"), "fail", "servlet"));
        assertVersion(server, "/limping", "2");
    }

    @Test
    void rollbackReturnsToTheVersionBefore() {
        server.deploy("/rolled", war("1"));
        assertThat(server.exec("web:rollback /rolled").output()).contains("no earlier version");
        server.deploy("/rolled", war("2"));
        server.tryDeploy("/rolled", scripted(war("3"), "fail", "listener"));
        assertThat(server.console("web:info /rolled"))
                .containsPattern("#2 +serving")
                .containsPattern("#3 +failed");
        try (Crowd crowd = new Crowd(server, "/rolled")) {
            server.console("web:rollback /rolled");
            assertVersion(server, "/rolled", "1");
            crowd.awaitProgress();
            server.console("web:rollback /rolled");
            assertVersion(server, "/rolled", "2");
        }
    }

    @Test
    void aSlowRequestFinishesOnTheOldVersionAndDelaysNobody() {
        Path gate = newFile();
        Path journal = newFile();
        server.deploy("/draining", scripted(war("1"), "journal", journal));
        CompletableFuture<String> slow = inBackground(() -> ask(server, "/draining", "slow", gate));
        awaitEntered(gate);

        server.deploy("/draining", war("2"));
        assertVersion(server, "/draining", "2");
        assertThat(server.console("web:info /draining")).containsPattern("#1 +draining");
        assertThat(journal).content().doesNotContain("destroy");

        open(gate);
        assertThat(slow.join()).isEqualTo("1");
        Project.eventually(() -> assertThat(journal).content().endsWith("listener destroy\n"));
    }

    @Test
    void anAppThatCannotRunTwiceStopsFirstAndComesBackOnFailure() {
        Path lock = newFile();
        server.deploy("/single", scripted(war("1"), "lock", lock));
        assertThat(server.tryDeploy("/single", scripted(war("2"), "lock", lock)).output())
                .contains("locked by another version");
        try (Crowd crowd = new Crowd(server, "/single")) {
            server.deploy("/single", scripted(war("2"), "lock", lock, "wabi.stopFirst", true));
            assertVersion(server, "/single", "2");
            crowd.awaitProgress();
            assertThat(server.tryDeploy("/single", scripted(war("3"), "lock", lock, "fail", "filter"))
                            .output())
                    .contains("the filter is broken");
            assertVersion(server, "/single", "2");
        }
    }

    @Test
    void aBundleInstalledByHandCanBeSwappedAndRolledBack() {
        server.installAndStart(wab("byhand;singleton:=true", "/byhand", "1")
                .header("Export-Package", "dev.wabi.itests.deploy;version=77"));
        awaitVersion(server, "/byhand", "1");
        try (Crowd crowd = new Crowd(server, "/byhand")) {
            server.deploy("/byhand", wab("byhand;singleton:=true", "/byhand", "2"));
            assertVersion(server, "/byhand", "2");
            crowd.awaitProgress();
            server.console("web:rollback /byhand");
            assertVersion(server, "/byhand", "1");
        }
        assertThat(listed(server, "/byhand")).hasLineCount(1);
        server.console("web:undeploy /byhand");
    }

    @Test
    void gogoDrivesADeployedWarLikeAnyBundle() {
        Path file = war("1").toFile();
        server.deploy("/driven", file);
        long id = bundleAt(server, "/driven");
        Visitor visitor = server.visitor();
        visitor.get("/driven/probe/count");

        war("2").writeTo(file);
        server.console("update " + id);
        assertVersion(server, "/driven", "2");
        assertThat(visitor.get("/driven/probe/count").ok()).isEqualTo("2");

        server.console("stop " + id);
        assertThat(server.get("/driven/version.txt").status()).isEqualTo(404);
        assertThat(listed(server, "/driven")).contains("STOPPED");
        server.console("start " + id);
        server.awaitStatus("/driven/version.txt", 200);
        assertThat(visitor.get("/driven/probe/count").ok())
                .as("a stop ends the sessions")
                .isEqualTo("1");

        server.deploy("/driven", war("3"));
        server.console("web:rollback /driven");
        assertVersion(server, "/driven", "2");

        server.console("uninstall " + bundleAt(server, "/driven"));
        assertThat(server.get("/driven/version.txt").status()).isEqualTo(404);
        assertThat(listed(server, "/driven")).isEmpty();
    }

    @Test
    void rollbackUndoesABrokenUpdateAndKeepsTheSessions() {
        Path file = war("1").toFile();
        server.deploy("/undone", file);
        Visitor visitor = server.visitor();
        visitor.get("/undone/probe/count");
        scripted(war("2"), "fail", "listener").writeTo(file);
        server.console("update " + bundleAt(server, "/undone"));
        assertThat(server.get("/undone/version.txt").status()).isEqualTo(503);
        server.console("web:rollback /undone");
        assertVersion(server, "/undone", "1");
        assertThat(visitor.get("/undone/probe/count").ok()).isEqualTo("2");
    }

    @Test
    void aNewerFileCancelsASwapThatHangs() {
        Path gate = newFile();
        server.drop("overtaken.war", war("1"));
        awaitVersion(server, "/overtaken", "1");
        server.drop("overtaken.war", scripted(war("2"), "gate", gate));
        awaitEntered(gate);
        server.drop("overtaken.war", war("3"));
        awaitVersion(server, "/overtaken", "3");
        assertThat(server.console("web:leaks")).containsPattern("/overtaken .*wabi-start");
        open(gate);
        server.console("web:rollback /overtaken");
        assertVersion(server, "/overtaken", "1");
    }

    @Test
    void anUpdateThatFailsAnswers503UntilItIsMended() {
        Path file = wab("mended", "/mended", "1").toFile();
        long id = server.install(file.toUri().toString());
        server.console("start " + id);
        awaitVersion(server, "/mended", "1");

        wab("mended", "/mended", "2")
                .header("Import-Package", "com.acme.absent")
                .writeTo(file);
        server.exec("update " + id);
        Reply refused = server.get("/mended/version.txt");
        assertThat(refused.status()).isEqualTo(503);
        assertThat(refused.header("Retry-After")).isNotNull();
        assertThat(listed(server, "/mended")).contains("FAILED", "com.acme.absent");

        wab("mended", "/mended", "3").writeTo(file);
        server.console("update " + id);
        server.console("start " + id);
        awaitVersion(server, "/mended", "3");
    }
}
