package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitEntered;
import static dev.wabi.itests.deploy.Apps.awaitListed;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.bundleAt;
import static dev.wabi.itests.deploy.Apps.inBackground;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Apps outlast restarts of bundles, restarts of the server, and crashes. */
class RestartIT {
    @Test
    void eachBundleRestartsAndTheAppsComeBack() {
        try (Wabi server = onFixedPort()
                .deploy("ROOT.war", war("root"))
                .deploy("kept.war", war("1").file("page.jsp", "${1 + 1}"))
                .start()) {
            server.installAndStart(wab("byhand", "/byhand", "1"));
            awaitVersion(server, "/byhand", "1");
            Visitor visitor = server.visitor();
            int count = 0;
            List<String> names = server.console("lb -s")
                    .lines()
                    .filter(row -> row.contains("|dev.wabi.") && !row.contains("console"))
                    .map(row -> row.replaceAll(".*\\|(\\S+) .*", "$1"))
                    .toList();
            assertThat(names)
                    .contains(
                            "dev.wabi.http.connector",
                            "dev.wabi.dispatcher",
                            "dev.wabi.deployer",
                            "dev.wabi.listeners");
            try (Poller poller = new Poller(server.port(), "/kept/version.txt")) {
                for (String name : names) {
                    long id = server.bundleId(name);
                    server.console("stop " + id);
                    server.console("start " + id);
                    await(name).ignoreExceptions().atMost(Project.PATIENCE).untilAsserted(() -> {
                        assertThat(server.get("/kept/page.jsp").ok()).isEqualTo("2");
                        assertVersion(server, "/byhand", "1");
                    });
                    assertThat(visitor.get("/kept/probe/count").ok())
                            .as("the session after %s", name)
                            .isEqualTo("" + ++count);
                    assertThat(poller.statuses)
                            .as("the answers around %s", name)
                            .isSubsetOf(200, 503);
                }
            }

            long byHand = bundleAt(server, "/byhand");
            long deployer = server.bundleId("dev.wabi.deployer");
            server.console("stop " + deployer);
            assertThat(server.console("lb -s")).containsPattern("Active.*\\|byhand ");
            server.console("uninstall " + byHand);
            server.console("start " + deployer);
            server.awaitStatus("/byhand/version.txt", 404);
        }
    }

    @Test
    void aRestartBringsBackEachAppAsItWasWithoutA404() throws IOException {
        Path journal = newFile();
        Launch launch = onFixedPort()
                .deploy("ROOT.war", war("root"))
                .deploy("steady.war", war("good"))
                .deploy("replaced.war", scripted(war("1"), "journal", journal))
                .deploy("removed.war", war("1"))
                .deploy("undeployed.war", war("1"))
                .deploy("stopped.war", war("1"));
        try (Wabi server = launch.start()) {
            server.console("start "
                    + server.install("webbundle:" + war("1").toFile().toUri() + "?Web-ContextPath=/installed"));
            Path source = war("2").toFile();
            server.deploy("/commanded", war("1"));
            server.deploy("/commanded", source);
            Files.delete(source);
            server.drop("steady.war", scripted(war("bad"), "fail", "listener"));
            awaitListed(server, "/steady", "the listener is broken");
            server.console("web:undeploy /undeployed");
            server.console("stop " + bundleAt(server, "/stopped"));
            Path written =
                    Files.writeString(Path.of(ask(server, "/installed", "realPath", "/written.txt")), "by the app");

            try (Poller poller = new Poller(server.port(), "/steady/version.txt")) {
                server.stop();
                server.drop("replaced.war", war("2"));
                Files.delete(server.base().resolve("deploy/removed.war"));
                Files.delete(journal);
                server.start();
                assertThat(server.console("web:list")).doesNotContain("DEPLOYING", "/removed", "/undeployed");
                assertThat(poller.statuses).isSubsetOf(200, 503);
            }
            assertVersion(server, "/steady", "good");
            assertThat(listed(server, "/steady")).contains("DEPLOYED", "the listener is broken");
            assertVersion(server, "/replaced", "2");
            assertThat(journal).as("the replaced version did not run again").doesNotExist();
            assertThat(listed(server, "/stopped")).contains("STOPPED");
            assertVersion(server, "/installed", "1");
            assertThat(written).as("nothing was unpacked again").exists();
            assertVersion(server, "/commanded", "2");
            server.console("web:rollback /commanded");
            assertVersion(server, "/commanded", "1");
        }
    }

    @Test
    void afterAKillAtAnyStageOneWholeVersionServes() throws IOException {
        try (Wabi server = Wabi.launch().start()) {
            server.deploy("/crash", bulky("0"));
            Path shelf = server.base().resolve("data/deployer/apps/crash");
            Path gate = newFile();
            String serving = "0";
            for (String stage : List.of("converting", "unpacking", "starting", "draining")) {
                Path slow = newFile();
                Path next = (stage.equals("starting") ? scripted(bulky(stage), "gate", gate) : bulky(stage)).toFile();
                long entries = count(shelf);
                inBackground(() -> server.get("/crash/probe/slow?q=" + slow));
                awaitEntered(slow);
                server.process().type("web:deploy '" + next + "' /crash");
                await(stage)
                        .pollInterval(Duration.ofMillis(1))
                        .pollDelay(Duration.ZERO)
                        .atMost(Project.PATIENCE)
                        .until(() -> switch (stage) {
                            case "converting" -> count(shelf) > entries;
                            case "unpacking" -> count(server.base().resolve("data/deployer/unpacked")) > 1;
                            case "starting" -> Files.exists(Path.of(gate + ".entered"));
                            default -> server.get("/crash/version.txt").body().equals(stage);
                        });
                server.kill();
                server.start();

                String version = server.get("/crash/version.txt").ok();
                assertThat(version)
                        .isIn(stage.equals("starting") ? serving : stage, stage.equals("draining") ? stage : serving);
                assertVersion(server, "/crash", version);
                assertThat(server.get("/crash/pages/299.txt").ok()).startsWith(version);
                assertThat(server.console("lb -s").lines().filter(row -> row.contains("|crash ")))
                        .hasSize(1);
                assertThat(count(server.base().resolve("data/deployer/unpacked")))
                        .isOne();
                serving = version;
            }

            server.kill();
            Project.delete(server.base().resolve("data/framework"));
            server.start();
            assertVersion(server, "/crash", serving);
        }
    }

    @Test
    void aSwapThatWasKilledIsTriedOnceMoreBesideTheOldVersion() throws IOException {
        Path gate = newFile();
        try (Wabi server = Wabi.launch().deploy("shop.war", war("1")).start()) {
            server.drop("shop.war", scripted(war("2"), "gate", gate));
            for (int i = 0; i < 2; i++) {
                awaitEntered(gate);
                server.kill();
                Files.delete(Path.of(gate + ".entered"));
                server.start();
                assertVersion(server, "/shop", "1");
            }
            assertThat(listed(server, "/shop")).contains("DEPLOYED", "ended twice");
        }
    }

    private static Archive bulky(String version) {
        Archive app = war(version);
        IntStream.range(0, 300).forEach(i -> app.file("pages/" + i + ".txt", version.repeat(1000)));
        return app;
    }

    private static long count(Path folder) {
        return folder.toFile().list().length;
    }

    private static Launch onFixedPort() {
        return Unchecked.get(() -> {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                return Wabi.launch().options("--port", Integer.toString(free.getLocalPort()));
            }
        });
    }

    /** Asks again and again, and notes the status of each answer. */
    private static final class Poller implements AutoCloseable {
        final Set<Integer> statuses = ConcurrentHashMap.newKeySet();
        private final Thread thread;
        private volatile boolean closed;

        Poller(int port, String target) {
            thread = new Thread(() -> {
                while (!closed) {
                    try (RawClient client = new RawClient(port)) {
                        statuses.add(client.get(target).status());
                    } catch (UncheckedIOException refused) {
                        // The port is closed for now, which a client can tell from an absent app.
                    }
                    LockSupport.parkNanos(5_000_000);
                }
            });
            thread.start();
            Project.eventually(() -> assertThat(statuses).contains(200));
        }

        @Override
        public void close() {
            closed = true;
            Unchecked.run(thread::join);
        }
    }
}
