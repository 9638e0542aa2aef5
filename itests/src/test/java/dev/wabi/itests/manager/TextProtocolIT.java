package dev.wabi.itests.manager;

import static dev.wabi.itests.support.Project.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The first lines, and the whole of list and sessions, are those that Tomcat 9 gives. */
class TextProtocolIT {
    private final Manager manager = Manager.shared();
    private final Wabi wabi = manager.wabi();

    public static class ThreadStarter implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            Thread forgotten = new Thread(new Semaphore(0)::acquireUninterruptibly);
            forgotten.setDaemon(true);
            forgotten.start();
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {}
    }

    @AfterEach
    void undeploy() {
        manager.undeployAll();
    }

    @Test
    void deploysListsAndUndeploys() {
        assertThat(manager.deploy("path=/a/b", Manager.shop("one")))
                .isEqualTo("OK - Deployed application at context path [/a/b]\n");
        assertThat(manager.deploy("path=/", Manager.shop("root"))).endsWith("at context path [/]\n");
        assertThat(wabi.get("/a/b/?session").ok()).isEqualTo("one 1");
        assertThat(manager.text("list")).isEqualTo("""
                OK - Listed applications for virtual host [localhost]
                /:running:0:ROOT
                /a/b:running:1:a#b
                /manager:running:0:manager
                """);
        assertThat(wabi.console("web:info /a/b")).contains("upload:a#b.war");

        assertThat(manager.text("undeploy?path=")).isEqualTo("OK - Undeployed application at context path [/]\n");
        assertThat(manager.text("undeploy?path=/a/b")).startsWith("OK");
        assertThat(wabi.get("/a/b/").status()).isEqualTo(404);
        assertThat(wabi.output())
                .contains("ci at 127.0.0.1 asks to deploy /a/b", "ci at 127.0.0.1 asks to undeploy /a/b");
    }

    @Test
    void anUpdateIsASwapThatCanBeRolledBack() {
        manager.deploy("path=/shop", Manager.shop("one"));
        Visitor visitor = wabi.visitor();
        visitor.get("/shop/?session");
        assertThat(manager.deploy("path=/shop", padded(Manager.shop("two"), 6 << 20)))
                .isEqualTo("FAIL - Application already exists at path [/shop]\n");

        assertThat(manager.deploy("path=/shop&update=true", Manager.shop("two")))
                .startsWith("OK");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("two 2");
        assertThat(manager.text("rollback?path=/shop"))
                .isEqualTo("OK - Rolled back application at context path [/shop]\n");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("one 3");
    }

    @Test
    void aBuildCanWaitForTheEndOfProbation() {
        manager.deploy("path=/shop", Manager.shop("one"));
        for (int i = 0; i < 20; i++) {
            wabi.get("/shop/").ok();
        }
        CompletableFuture<String> answer = CompletableFuture.supplyAsync(
                () -> manager.deploy("path=/shop&update=true&wait=true", Manager.shop("faulty")));
        eventually(() -> {
            wabi.get("/shop/");
            assertThat(answer).isDone();
        });
        assertThat(answer.join()).startsWith("FAIL - Failed to deploy").contains("was rolled back");
    }

    @Test
    void aScriptThatRemovesTheOldVersionSparesTheNew() {
        assertThat(manager.deploy("path=/shop&version=1", Manager.shop("one"))).endsWith("[/shop##1]\n");
        assertThat(manager.deploy("path=/shop%23%232.0", Manager.shop("two"))).endsWith("[/shop##2.0]\n");
        assertThat(manager.text("list")).contains("/shop:running:0:shop##2.0\n");
        assertThat(manager.deploy("path=/shop", Manager.shop("three"))).startsWith("FAIL - Application already exists");

        assertThat(manager.text("undeploy?path=/shop&version=1"))
                .isEqualTo("FAIL - No context exists named [/shop##1]\n");
        assertThat(wabi.get("/shop/").ok()).isEqualTo("two");
        assertThat(manager.text("undeploy?path=/shop&version=2.0")).startsWith("OK");
    }

    @Test
    void stopsStartsAndReloads() {
        manager.deploy("path=/cycle", Manager.shop("one"));
        assertThat(manager.text("stop?path=/cycle")).isEqualTo("OK - Stopped application at context path [/cycle]\n");
        assertThat(wabi.get("/cycle/").status()).isEqualTo(404);
        assertThat(manager.text("list")).contains("/cycle:stopped:0:cycle\n");
        assertThat(manager.text("reload?path=/cycle")).startsWith("FAIL - /cycle is stopped");
        assertThat(manager.text("start?path=/cycle")).isEqualTo("OK - Started application at context path [/cycle]\n");

        Visitor visitor = wabi.visitor();
        assertThat(visitor.get("/cycle/?session").ok()).isEqualTo("one 1");
        wabi.write("etc/apps/cycle.properties", "param.version=set");
        assertThat(manager.text("reload?path=/cycle"))
                .isEqualTo("OK - Reloaded application at context path [/cycle]\n");
        assertThat(visitor.get("/cycle/?session").ok()).isEqualTo("set 2");

        wabi.write("etc/apps/cycle.properties", "relam=file");
        assertThat(manager.text("reload?path=/cycle")).startsWith("FAIL - ").contains("relam");
        wabi.write("etc/apps/cycle.properties", "param.version=mended");
        assertThat(manager.text("start?path=/cycle")).startsWith("OK");
        assertThat(wabi.console("web:reload /cycle")).startsWith("Reloaded /cycle");
        assertThat(visitor.get("/cycle/?session").ok()).isEqualTo("mended 3");
    }

    @Test
    void deploysAndReloadsWhatLiesOnTheServer() {
        Path war = Manager.shop("file").writeTo(Project.scratch().resolve("local.war"));
        assertThat(manager.text("deploy?war=file:" + war))
                .isEqualTo("OK - Deployed application at context path [/local]\n");
        assertThat(wabi.get("/local/").ok()).isEqualTo("file");

        Path folder = Manager.shop("one").explodeTo(Project.scratch());
        assertThat(manager.text("deploy?path=/folder&war=" + folder)).startsWith("OK");
        Manager.shop("two").explodeTo(folder);
        assertThat(manager.text("reload?path=/folder")).startsWith("OK - Reloaded");
        assertThat(wabi.get("/folder/").ok()).isEqualTo("two");
    }

    @Test
    void aBundleThatWasInstalledByHandIsAnAppToo() {
        wabi.installAndStart(Archive.wab("test.byhand", "/caf\u00e9").file("index.html", "open"));
        wabi.awaitStatus("/caf%C3%A9/", 200);
        for (String command : List.of("reload", "stop", "start")) {
            assertThat(manager.text(command + "?path=/caf%C3%A9"))
                    .startsWith("OK")
                    .endsWith("[/caf\u00e9]\n");
            assertThat(wabi.get("/caf%C3%A9/").status()).isEqualTo(command.equals("stop") ? 404 : 200);
        }
        assertThat(manager.text("undeploy?path=/caf%C3%A9")).startsWith("OK");
    }

    @Test
    void countsAndExpiresSessions() {
        manager.deploy("path=/shop", Manager.shop("one"));
        Visitor visitor = wabi.visitor();
        visitor.get("/shop/?session");
        wabi.get("/shop/?session");
        String report = """
                OK - Session information for application at context path [/shop]
                Default maximum session inactive interval is [30] minutes
                Inactive for [<1] minutes: [2] sessions
                """;
        assertThat(manager.text("sessions?path=/shop")).isEqualTo(report);
        assertThat(manager.text("expire?path=/shop&idle=5"))
                .isEqualTo(report + "Inactive for [>5] minutes: [0] sessions were expired\n");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("one 2");

        // After a reload they have come back from a file.
        manager.text("reload?path=/shop");
        assertThat(manager.text("expire?path=/shop&idle=0"))
                .isEqualTo(report + "Inactive for [>0] minutes: [2] sessions were expired\n");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("one 1");
    }

    @Test
    void describesTheServer() {
        assertThat(manager.text("serverinfo"))
                .startsWith("OK - Server info\nTomcat Version: [Wabi/" + Project.VERSION + "]\nOS Name: [");
        assertThat(manager.text("threaddump"))
                .startsWith("OK - JVM thread dump\n")
                .contains("\n\"main\" Id=1\n", "dev.wabi.manager.text.ThreadDump.write(");
    }

    @Test
    void findsTheAppThatLeaksAndNoOther() {
        manager.deploy("path=/clean", Manager.shop("one"));
        manager.deploy("path=/clean&update=true", Manager.shop("two"));
        manager.deploy("path=/leaky", Archive.war().listener(ThreadStarter.class));
        for (String command : List.of("reload?path=/clean", "undeploy?path=/clean", "undeploy?path=/leaky")) {
            assertThat(manager.text(command)).startsWith("OK");
        }
        eventually(() -> assertThat(manager.text("findleaks")).isEqualTo("/leaky\n"));
        assertThat(manager.text("findleaks?statusLine=true"))
                .isEqualTo("OK - Found potential memory leaks in the following applications:\n/leaky\n");
    }

    @Test
    void namesWhatIsWrongWithACommand() {
        Map.of(
                        "nope", "Unknown command [/nope]",
                        "deploy?path=/a", "Invalid parameters supplied for command [/deploy]",
                        "reload", "Invalid context path [null] was specified",
                        "stop?path=a", "Invalid context path [a] was specified",
                        "start?path=/a%0AOK", "No context exists named [/a OK]",
                        "undeploy?path=/manager", "The manager cannot change itself",
                        "expire?path=/manager&idle=x", "Invalid number of idle minutes [x]")
                .forEach((command, reason) -> assertThat(manager.text(command)).isEqualTo("FAIL - " + reason + "\n"));
        assertThat(manager.deploy("path=/manager/text", Manager.shop("one"))).contains("cannot change itself");
        assertThat(manager.deploy("path=/../up", Manager.shop("one"))).contains("FAIL", "is not a context path");
        assertThat(manager.deploy("path=/a&config=a.xml", Manager.shop("one")))
                .contains("FAIL", "config is not supported");
        assertThat(manager.text("list").lines()).hasSize(2);
    }

    @Test
    void aBadUploadChangesNothing() throws IOException {
        manager.deploy("path=/kept", Manager.shop("one"));
        String query = "path=/kept&update=true";
        byte[] war = padded(Manager.shop("two"), 100_000).bytes();
        String failed = "FAIL - Failed to deploy application at context path [/kept]: ";
        assertThat(manager.deploy(query, Arrays.copyOf(war, war.length / 2))).startsWith(failed + "upload:kept.war");
        assertThat(manager.deploy(query, new byte[0])).startsWith(failed);
        assertThat(manager.deploy(query, Manager.shop("broken database")))
                .startsWith(failed)
                .contains("broken database");

        String head = "PUT /manager/text/deploy?" + query + " HTTP/1.1\r\nHost: wabi\r\nAuthorization: "
                + Manager.login("ci") + "\r\n";
        try (RawClient client = wabi.connect()) {
            client.send(head + "Content-Length: " + (war.length + 1) + "\r\n\r\n")
                    .send(war);
            eventually(() -> assertThat(uploads())
                    .as("it goes to disk as it arrives")
                    .anyMatch(file -> file.toFile().length() == war.length));
            assertThat(manager.text("stop?path=/kept"))
                    .isEqualTo("FAIL - The application [/kept] is already being serviced\n");
        }
        wabi.awaitOutput("could not deploy /kept: The upload did not arrive whole");
        try (RawClient client = wabi.connect()) {
            Reply reply =
                    client.send(head + "Content-Length: 5000000000\r\n\r\n").read();
            assertThat(reply.status()).isEqualTo(413);
            assertThat(reply.body()).startsWith("FAIL - ").contains("manager.maxUploadBytes");
        }
        try (RawClient client = wabi.connect()) {
            int tooMany = Manager.MAX_UPLOAD_BYTES + 1;
            client.send(head + "Transfer-Encoding: chunked\r\n\r\n" + Integer.toHexString(tooMany) + "\r\n")
                    .send(new byte[tooMany]);
            assertThat(client.read().status()).isEqualTo(413);
        }

        assertThat(wabi.get("/kept/").ok()).isEqualTo("one");
        assertThat(uploads()).isEmpty();
    }

    @Test
    void itComesBackWhenItOrTheDeployerRestarts() {
        for (String bundle : List.of("dev.wabi.manager", "dev.wabi.deployer")) {
            long id = wabi.bundleId(bundle);
            wabi.console("stop -t " + id + "; start " + id);
            eventually(() -> assertThat(manager.deploy("path=/shop&update=true", Manager.shop(bundle)))
                    .startsWith("OK"));
            assertThat(wabi.get("/shop/").ok()).isEqualTo(bundle);
        }
    }

    private List<Path> uploads() throws IOException {
        try (Stream<Path> files = Files.walk(wabi.base().resolve("data/deployer/scratch/uploads"))) {
            return files.skip(1).toList();
        }
    }

    private static Archive padded(Archive war, int bytes) {
        byte[] noise = new byte[bytes];
        new Random(1).nextBytes(noise);
        return war.file("noise", noise);
    }
}
