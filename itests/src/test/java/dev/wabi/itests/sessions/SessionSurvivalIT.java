package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Sessions in memory across swaps, updates and restarts. */
class SessionSurvivalIT {
    private static final int LIMIT = 5;
    private static Wabi wabi;

    private final Shop shop = new Shop("");
    private final Visitor visitor = wabi.visitor();

    @BeforeAll
    static void start() {
        wabi = Wabi.launch()
                .set("security.hashIterations", 1000)
                .set("sessions.maxPerApp", LIMIT)
                .set("sessions.timeoutMinutes", 7)
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void aSwapPassivatesInTheOldVersionAndActivatesInTheNew() {
        shop.deployTo(wabi);
        String before = shop.run(visitor, "put:n:traveller,wrap:n:list,bind:b:one,timeout:99,id,created,interval");
        shop.newEvents();

        wabi.deploy(shop.path, shop.war("v2"));

        assertThat(shop.run(visitor, "id,created,interval")).isEqualTo(before);
        assertThat(shop.run(visitor, "version,count:n,get:list,get:b")).isEqualTo("v2 1 [1] one");
        shop.awaitEvent("stopped v1");
        assertThat(shop.newEvents())
                .containsExactlyInAnyOrder("passivated in v1", "activated in v2", "stopped v1")
                .startsWith("passivated in v1");
    }

    @Test
    void whatCannotBeCarriedIsDroppedAndNamed() {
        wabi.deploy(shop.path, shop.war("v1").classes(Novelty.class));
        shop.run(visitor, "set:name:Ann,put:socket:unserialisable,put:gadget:novelty");

        wabi.deploy(shop.path, shop.war("v2"));

        assertThat(shop.run(visitor, "version,names")).isEqualTo("v2 [name]");
        wabi.awaitOutput(shop.path + ": session attribute \"socket\" is dropped, because it cannot be serialised");
        wabi.awaitOutput(shop.path + ": session attribute \"gadget\" is dropped, because this version cannot read it");
    }

    @Test
    void anUpdateByARequestThatOutlastsTheSwitchIsKept() {
        shop.deployTo(wabi);
        Visitor other = wabi.visitor();
        shop.run(visitor, "put:n:counter");
        shop.run(other, "put:n:counter");
        Shop.Paused slow = shop.pause(visitor, "count:n,wait:gate,count:n,version");

        CompletableFuture<String> swap = CompletableFuture.supplyAsync(() -> wabi.deploy(shop.path, shop.war("v2")));
        Project.eventually(() -> assertThat(shop.run(other, "version,get:n")).isEqualTo("v2 0"));
        assertThat(shop.run(visitor, "count:n")).isEqualTo("2");

        assertThat(slow.resume().ok()).isEqualTo("1 3 v1");
        swap.join();
        shop.awaitEvent("stopped v1");
        assertThat(shop.run(visitor, "count:n,version")).isEqualTo("4 v2");
    }

    @Test
    void sessionsOutlastABrokenVersionSeveralSwapsAndARollback() {
        shop.deployTo(wabi);
        shop.run(visitor, "put:n:counter,count:n");

        assertThat(wabi.tryDeploy(shop.path, shop.war("broken")).status()).isNotZero();
        assertThat(shop.run(visitor, "version,count:n")).isEqualTo("v1 2");
        for (String version : List.of("v2", "v3", "v4")) {
            wabi.deploy(shop.path, shop.war(version));
        }
        wabi.console("web:rollback " + shop.path);

        assertThat(shop.run(visitor, "version,count:n")).isEqualTo("v3 3");
    }

    @Test
    void sessionsOutlastGogosUpdateAndARestartOfTheirBundle() {
        long bundle = wabi.installAndStart(shop.fill(Archive.wab("test." + shop.name, shop.path), "v1"));
        wabi.awaitStatus(shop.target("version"), 200);
        shop.run(visitor, "put:n:traveller,count:n");

        wabi.console("update " + bundle + " '"
                + shop.fill(Archive.wab("test." + shop.name, shop.path), "v2")
                        .toFile()
                        .toUri() + "'");
        assertThat(shop.run(visitor, "version,count:n")).isEqualTo("v2 2");

        long sessions = wabi.bundleId("dev.wabi.sessions");
        wabi.console("stop " + sessions);
        wabi.console("start " + sessions);
        wabi.awaitStatus(shop.target("version"), 200);
        assertThat(shop.run(visitor, "count:n")).isEqualTo("3");
    }

    @Test
    void anObjectOfAnotherBundleIsCarriedThoughTheAppCannotSeeItsClass() {
        Shop stamped = new Shop("stamped", "").deployTo(wabi);
        wabi.installAndStart(Archive.bundle("test.session.plugin").classes(StampFilter.class));
        Project.eventually(
                () -> assertThat(stamped.ask(visitor, "names&stamp").ok()).isEqualTo("[stamp]"));

        wabi.deploy(stamped.path, stamped.war("v2"));

        assertThat(stamped.run(visitor, "version,get:stamp")).isEqualTo("v2 Stamp[]");
    }

    @Test
    void undeployEndsSessionsBeforeTheContext() {
        shop.deployTo(wabi);
        shop.run(visitor, "set:name:Ann");
        shop.newEvents();

        wabi.console("web:undeploy " + shop.path);

        assertThat(shop.newEvents())
                .containsExactly("destroyed second", "destroyed first, name=Ann", "removed name=Ann", "stopped v1");
        assertThat(shop.deployTo(wabi).run(visitor, "exists")).isEqualTo("false");
    }

    @Test
    void pastTheLimitOnlyNewSessionsAreRefused() {
        shop.deployTo(wabi);
        assertThat(shop.run(visitor, "interval")).isEqualTo("420");
        for (int i = 1; i < LIMIT; i++) {
            shop.run(wabi.visitor(), "new");
        }

        assertThat(shop.ask(wabi.visitor(), "new").status()).isEqualTo(503);
        wabi.awaitOutput("limit of 5 sessions (sessions.maxPerApp)");
        assertThat(shop.run(wabi.visitor(), "exists")).isEqualTo("false");
        assertThat(shop.run(visitor, "new,invalidate")).isEqualTo("false");
        assertThat(shop.run(wabi.visitor(), "new")).isEqualTo("true");
    }

    @Test
    void anOrderlyRestartKeepsSessionsAndLoginsAndACrashBringsNoneBack() throws IOException {
        Shop bank = new Shop(Shop.formLogin());
        Shop damaged = new Shop("").deployTo(wabi);
        wabi.console("web:adduser ann secret customer");
        wabi.deploy(bank.path, bank.war("v1").file("login.html", "Who?"));
        String privatePage = bank.path + "/private/run?do=user,count:n";
        bank.run(visitor, "put:n:traveller");
        damaged.run(visitor, "new");
        assertThat(visitor.get(privatePage).body()).isEqualTo("Who?");
        visitor.post(bank.path + "/j_security_check", "j_username=ann&j_password=secret");
        wabi.deploy(bank.path, bank.war("v2").file("login.html", "Who?"));
        assertThat(visitor.get(privatePage).ok()).isEqualTo("ann 1");
        bank.awaitEvent("stopped v1");
        bank.newEvents();

        wabi.stop();
        assertThat(Files.getPosixFilePermissions(saved(bank))).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Files.write(saved(damaged), Arrays.copyOf(Files.readAllBytes(saved(damaged)), 30));
        wabi.start();

        assertThat(visitor.get(privatePage).ok()).isEqualTo("ann 2");
        assertThat(bank.newEvents()).containsExactly("passivated in v2", "stopped v2", "activated in v2");
        assertThat(damaged.run(visitor, "exists")).isEqualTo("false");
        assertThat(wabi.output()).contains(saved(damaged) + " cannot be used: it is damaged");
        assertThat(Path.of(saved(damaged) + ".damaged")).hasSize(30);

        bank.run(visitor, "invalidate");
        wabi.kill();
        wabi.start();
        assertThat(bank.run(visitor, "exists")).isEqualTo("false");
    }

    private static Path saved(Shop app) {
        return wabi.base().resolve("data/sessions/" + app.name + ".sessions");
    }
}
