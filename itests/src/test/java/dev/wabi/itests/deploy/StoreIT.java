package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitListed;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.bundleAt;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** What the deployer keeps on disk survives a power cut, a full disk and a folder that goes missing. */
class StoreIT {
    /** One app for each file, so that one start tries them all, each in its turn and alone. */
    @Test
    void afterAKillEachFileThatASwapDidNotSyncMayBeEmpty() throws IOException {
        try (Wabi server = Wabi.launch().start()) {
            List<String> paths = new ArrayList<>();
            List<Path> emptied = new ArrayList<>();
            for (int files = 1; paths.size() < files; ) {
                String path = "/cut" + paths.size();
                server.deploy(path, withPage(war("1")));
                server.deploy(path, withPage(war("2")));
                server.get(path + "/page.jsp").ok();
                List<Path> unsynced = unsyncedFiles(server, bundleAt(server, path));
                Files.writeString(Path.of(ask(server, path, "realPath", "/own.txt")), "by the app");
                emptied.add(unsynced.get(paths.size()));
                paths.add(path);
                files = unsynced.size();
            }
            assertThat(emptied.stream().map(file -> file.getFileName().toString()))
                    .contains("bundle.jar", "bundle.info", "web.xml", "Probe.class", "version.txt", "served");
            server.kill();
            for (Path file : emptied) {
                Files.write(file, new byte[0]);
            }
            server.start();

            for (int i = 0; i < paths.size(); i++) {
                String path = paths.get(i);
                assertThat(Stream.of("probe/version", "version.txt", "page.jsp", "own.txt")
                                .map(target -> server.get(path + "/" + target).body()))
                        .as("with %s emptied", emptied.get(i))
                        .containsExactly("2", "2", "2", "by the app");
            }
            assertThat(server.console("web:list")).doesNotContain("PROBLEM");
            server.console("web:rollback /cut0");
            assertVersion(server, "/cut0", "1");
        }
    }

    @Test
    void whatCannotBeRestoredComesFromTheSourceOrTheVersionBefore() throws IOException {
        try (Wabi server = Wabi.launch()
                .deploy("sourced.war", war("1"))
                .deploy("recordless.war", war("1"))
                .deploy(
                        "edited.war",
                        war("1").file("settings.txt", "as shipped").file("zeroed.txt", "0123456789"))
                .start()) {
            Path gone = war("2").toFile();
            server.deploy("/earlier", war("1"));
            server.deploy("/earlier", gone);
            server.deploy("/hopeless", gone);
            Files.delete(gone);
            Files.writeString(Path.of(ask(server, "/edited", "realPath", "/settings.txt")), "as the app wants");
            Files.writeString(Path.of(ask(server, "/edited", "realPath", "/zeroed.txt")), "01234\0\0\0\0\0");
            server.kill();
            Path apps = server.base().resolve("data/deployer/apps");
            for (String file :
                    List.of("sourced.war/1.jar", "earlier/2.jar", "hopeless/1.jar", "recordless.war/app.properties")) {
                Files.write(apps.resolve(file), new byte[0]);
            }
            server.start();

            assertVersion(server, "/sourced", "1");
            assertThat(listed(server, "/sourced"))
                    .contains("DEPLOYED", "damaged", "made again from deploy/sourced.war");
            assertVersion(server, "/earlier", "1");
            assertThat(listed(server, "/earlier")).contains("DEPLOYED", "damaged", "The version before serves");
            assertThat(listed(server, "/hopeless")).contains("FAILED", "cannot be restored");
            assertThat(server.get("/edited/settings.txt").ok()).isEqualTo("as the app wants");
            assertThat(server.get("/edited/zeroed.txt").ok()).isEqualTo("0123456789");
            assertVersion(server, "/recordless", "1");
            server.drop("recordless.war", war("2"));
            awaitVersion(server, "/recordless", "2");
            assertThat(listed(server, "/recordless")).hasLineCount(1);

            // A power cut can also follow an orderly stop.
            Path page = Path.of(ask(server, "/edited", "realPath", "/version.txt"));
            Visitor visitor = server.visitor();
            visitor.get("/edited/probe/count");
            server.stop();
            Files.write(page, new byte[0]);
            Path deploy = server.base().resolve("deploy");
            Path aside = Files.move(deploy, server.base().resolve("aside"));
            server.start();
            assertVersion(server, "/edited", "1");
            assertThat(listed(server, "/edited")).contains("DEPLOYED", deploy + " is missing");

            Files.move(aside, deploy);
            server.drop("back.war", war("1"));
            awaitVersion(server, "/back", "1");
            int before = server.output().length();
            Files.move(deploy, aside);
            Project.eventually(
                    () -> assertThat(server.output().substring(before)).contains("its apps stay as they are"));
            assertThat(deploy).doesNotExist();
            assertThat(visitor.get("/edited/probe/count").ok()).isEqualTo("2");
        }
    }

    @Test
    void aDeployOnAFullDiskIsListedAndTriedAgain() throws IOException {
        Path disk = Project.scratch();
        Assumptions.assumeTrue(succeeds("mount", "-t", "tmpfs", "-o", "size=60m", "tmpfs", disk.toString()), "root");
        try (Wabi server = Wabi.launch()
                .base(disk.resolve("base"))
                .options("--admin-port", "0")
                .deploy("shop.war", war("1"))
                .start()) {
            byte[] bulk = new byte[1 << 20];
            new Random(1).nextBytes(bulk);
            Path next = war("2").file("bulk", bulk).writeTo(disk.resolve("next"));
            Path first = war("1").file("bulk", bulk).writeTo(disk.resolve("first"));
            Path filler = Files.write(
                    disk.resolve("filler"), new byte[(int) disk.toFile().getUsableSpace() - 100_000]);
            Files.move(next, server.base().resolve("deploy/shop.war"), StandardCopyOption.ATOMIC_MOVE);
            Files.move(first, server.base().resolve("deploy/new.war"));

            awaitListed(server, "/shop", "DEPLOYED", "No space left");
            awaitListed(server, "/new", "FAILED", "No space left");
            assertVersion(server, "/shop", "1");
            Matcher admin =
                    Pattern.compile("Health and metrics on (http://[\\d.:]+)").matcher(server.output());
            assertThat(admin.find()).as(server.output()).isTrue();
            Project.eventually(() -> assertThat(
                            new Visitor(() -> admin.group(1)).get("/metrics").ok())
                    .containsPattern("wabi_deploys_total\\{app=\"/shop\",outcome=\"failed\"} [1-9]"));

            Files.delete(filler);
            awaitVersion(server, "/shop", "2");
            awaitVersion(server, "/new", "1");
        } finally {
            assertThat(succeeds("umount", "-l", disk.toString())).isTrue();
        }
    }

    private static Archive withPage(Archive app) {
        return app.file("page.jsp", "${1 + 1}");
    }

    private static List<Path> unsyncedFiles(Wabi server, long bundleId) throws IOException {
        Path data = server.base().resolve("data");
        try (Stream<Path> all = Files.walk(data)) {
            return all.filter(file -> file.startsWith(data.resolve("deployer/unpacked/" + bundleId))
                            || file.toString().contains("/bundle" + bundleId + "/"))
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        }
    }

    private static boolean succeeds(String... command) {
        try (Child child = new Child(new ProcessBuilder(command))) {
            return child.awaitExit().status() == 0;
        } catch (UncheckedIOException noSuchProgram) {
            return false;
        }
    }
}
