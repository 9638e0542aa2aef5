package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.manager.Manager;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

/** The contract on two processes with one Redis (SRV.7.7.2), and the races between them. */
@EnabledIf(RedisServer.INSTALLED)
class ClusterIT extends SessionContract {
    private static RedisServer redis;
    private static Wabi one;
    private static Wabi two;

    @BeforeAll
    static void start() {
        redis = RedisServer.with();
        one = node();
        two = node();
    }

    private static Wabi node() {
        return Manager.enable(Wabi.launch())
                .options("--sessions", redis.url())
                .set("sessions.cluster", "blue")
                .set("sessions.redis.timeoutMillis", 30_000)
                .set("sessions.maxPerApp", 6)
                .set("sessions.maxAttributeBytes", 100_000)
                .set("sessions.classFilter", "!java.awt.*; !java.util.BitSet")
                .start();
    }

    @AfterAll
    static void stop() {
        one.close();
        two.close();
        redis.close();
    }

    @Override
    protected Wabi[] servers() {
        return new Wabi[] {one, two};
    }

    @Test
    void theManagerCountsAndEndsTheSessionsOfAllNodes() {
        Manager manager = Manager.of(one);
        shop.run(visitor.at(two), "set:name:Ann");
        shop.run(two.visitor(), "timeout:0");
        assertThat(manager.text("expire?idle=1&path=" + shop.path))
                .contains("[<1] minutes: [2] sessions\n", "[0] sessions were expired");

        assertThat(manager.text("expire?idle=0&path=" + shop.path)).contains("[2] sessions were expired");
        assertThat(shop.events()).containsOnlyOnce("destroyed first, name=Ann");
        assertThat(shop.run(visitor.at(two), "exists")).isEqualTo("false");
    }

    @Test
    void countersThatChangeInPlaceNeverMiscountInRoundRobin() {
        List<CompletableFuture<Void>> clients = new ArrayList<>();
        for (String kind : List.of("counter", "traveller")) {
            for (String ending : List.of("", ",answer")) {
                clients.add(
                        CompletableFuture.runAsync(() -> countInTurns(kind, ending), work -> new Thread(work).start()));
            }
        }
        clients.forEach(CompletableFuture::join);
    }

    private void countInTurns(String kind, String ending) {
        Visitor browser = one.visitor();
        shop.run(browser, "put:n:" + kind);
        for (int count = 1; count <= 100; count++) {
            assertThat(shop.run(browser.at(servers()[count % 2]), "count:n" + ending))
                    .isEqualTo(Integer.toString(count));
        }
    }

    @Test
    void aServletThatGoesOnAfterItsResponseDoesNotUndoTheNextRequest() {
        run("put:n:traveller");
        Shop.Paused lingering = shop.pause(visitor.at(one), "count:n,answer,wait:gate,copy:n:n,set:late:yes");

        assertThat(shop.run(visitor.at(two), "count:n")).isEqualTo("2");
        assertThat(lingering.resume().ok()).isEqualTo("1");
        Project.eventually(() -> assertThat(redis.ask("HKEYS " + key())).contains("late"));
        assertThat(run("get:n,get:late")).isEqualTo("2 yes");
    }

    @Test
    void twoNodesThatChangeDifferentAttributesLoseNeither() {
        run("put:table:table,put:n:counter,put:t:traveller,set:gone:soon");
        Shop.Paused slow = shop.pause(visitor.at(one), "names,get:table,get:n,wait:gate,set:a:one");

        shop.run(visitor.at(two), "set:table:replaced,count:n,count:t,remove:gone");
        slow.resume().ok();

        assertThat(run("get:a,get:table,get:n,get:t,get:gone")).isEqualTo("one replaced 1 1 null");
    }

    @Test
    void anInvalidatedSessionDoesNotComeBackAndEndsOnce() {
        run("set:name:Ann");
        String key = key();

        Shop.Paused ender = shop.pause(visitor.at(one), "get:name,wait:end,set:name:Zombie,invalidate");

        shop.run(visitor.at(two), "invalidate");
        ender.resume().ok();

        assertThat(redis.ask("EXISTS " + key)).isEqualTo("0");
        assertThat(run("exists") + run("exists")).isEqualTo("falsefalse");
        assertThat(shop.events()).containsOnlyOnce("destroyed second");
    }

    @Test
    void aWriteToASessionThatEndedElsewhereLeavesNoKey() {
        run("set:name:Ann");
        Shop.Paused writer = shop.pause(visitor.at(one), "get:name,wait:gate,set:name:Zombie,timeout:-1");

        shop.run(visitor.at(two), "invalidate");
        writer.resume().ok();

        assertThat(redis.ask("KEYS *" + shop.path + ":*")).isEmpty();
    }

    @Test
    void activationListenersHearOnArrivalAndBeforeEachStore() {
        two.deploy(shop.path, shop.war("v2"));
        shop.run(visitor.at(one), "put:n:traveller");
        assertThat(shop.events()).contains("passivated in v1").doesNotContain("activated in v2");

        shop.run(visitor.at(two), "new");

        assertThat(shop.events()).containsSubsequence("passivated in v1", "activated in v2", "passivated in v2");
    }

    @Test
    void whatCannotBeStoredIsRefusedAtOnce() {
        assertThat(run("put:a:holdsUnserialisable,put:b:huge,names"))
                .isEqualTo("IllegalArgumentException IllegalArgumentException []");
    }

    @Test
    void whatTheFilterRefusesOrIsTooLargeIsNotRead() {
        run("put:bits:refused,set:name:Ann");
        redis.ask("EVAL \"return redis.call('HSET', KEYS[1], '=a:big', string.rep('x', 200000))\" 1 " + key());

        assertThat(shop.run(visitor.at(two), "names")).isEqualTo("[name]");
        two.awaitOutput("sessions.classFilter refuses java.util.BitSet");
        two.awaitOutput("it is larger than 100000 bytes");
        assertThat(redis.ask("HSTRLEN " + key() + " =a:big")).isEqualTo("200000");
    }

    @Test
    void aRollingUpdateErasesNothingThatTheOldVersionCannotRead() {
        run("put:n:counter");
        one.deploy(shop.path, shop.war("v2").classes(Novelty.class));

        assertThat(shop.run(visitor.at(one), "version,count:n,put:gadget:novelty"))
                .isEqualTo("v2 1");
        assertThat(shop.run(visitor.at(two), "version,count:n,get:gadget,names"))
                .isEqualTo("v1 2 null [n]");
        two.awaitOutput("\"gadget\" is left in the store");
        two.deploy(shop.path, shop.war("v2").classes(Novelty.class));
        assertThat(shop.run(visitor.at(two), "version,count:n,get:gadget")).isEqualTo("v2 3 Novelty[]");
    }

    @Test
    void aFormLoginHoldsOnEveryNodeAndItsNewIdLosesNoWrite() {
        Shop bank = new Shop(Shop.DISTRIBUTABLE + Shop.formLogin());
        for (Wabi node : servers()) {
            node.console("web:adduser ann secret customer");
            node.deploy(bank.path, bank.war("v1").file("login.html", "Who?"));
        }
        String privatePage = bank.path + "/private/run";
        assertThat(visitor.at(one).post(privatePage, "do=user,get:late").body()).isEqualTo("Who?");
        String oldId = visitor.cookie("JSESSIONID");
        Shop.Paused slow = bank.pause(visitor.at(one), "names,wait:gate,set:late:yes");

        Reply login = visitor.at(two).post(bank.path + "/j_security_check", "j_username=ann&j_password=secret");
        slow.resume().ok();

        assertThat(login.header("Location")).endsWith(privatePage);
        assertThat(visitor.cookie("JSESSIONID")).isNotEqualTo(oldId);
        assertThat(visitor.at(one).get(privatePage).ok()).isEqualTo("ann yes");
        assertThat(visitor.at(two).get(privatePage + "?do=user,keepUser").ok()).isEqualTo("ann");
        assertThat(bank.run(visitor.at(one), "keptUser")).isEqualTo("ann");
        assertThat(one.get(bank.target("exists"), "Cookie", "JSESSIONID=" + oldId)
                        .ok())
                .isEqualTo("false");
        bank.run(visitor.at(two), "invalidate");
        assertThat(visitor.at(one).get(privatePage + "?do=user").body()).isEqualTo("Who?");
    }

    @Test
    void aRequestThatLeavesItsSessionAloneWaitsForNoRoundTrip() {
        Shop bank = new Shop(Shop.DISTRIBUTABLE + Shop.formLogin());
        one.deploy(bank.path, bank.war("v1").file("index.html", "Welcome"));
        bank.run(visitor, "new");
        run("new");
        redis.signal("STOP");
        try {
            assertThat(run("version") + run("version") + bank.run(visitor, "version"))
                    .isEqualTo("v1v1v1");
            assertThat(visitor.get(bank.path + "/").ok()).isEqualTo("Welcome");
            assertThat(one.output() + two.output()).doesNotContain("cannot be used");
        } finally {
            redis.signal("CONT");
        }
    }

    @Test
    void aRequestThatLeavesItsSessionAloneStillCountsAsAnAccess() {
        run("new");
        long created = Long.parseLong(redis.ask("HGET " + key() + " accessed"));
        run("version");

        Project.eventually(() -> assertThat(Long.parseLong(redis.ask("HGET " + key() + " accessed")))
                .isGreaterThan(created));
    }

    @Test
    void aKeptSessionRemovesWhatItNeverSawAndDoesNotPutOffExpiry() {
        shop.run(visitor.at(one), "keep");
        shop.run(visitor.at(two), "set:admin:yes");

        Project.eventually(() -> {
            shop.run(one.visitor(), "kept:remove:admin");
            assertThat(redis.ask("HKEYS " + key())).doesNotContain("admin");
        });
        shop.run(visitor.at(two), "timeout:1");
        Project.eventually(() -> {
            shop.run(one.visitor(), "kept:set:tick,kept:remove:tick");
            assertThat(shop.events()).contains("destroyed second");
        });
    }

    @Test
    void theLimitIsForTheWholeClusterAndOtherAppsStayInMemory() {
        for (int i = 0; i < 6; i++) {
            shop.run(next(one.visitor()), "new");
        }
        assertThat(shop.ask(visitor, "new").status()).isEqualTo(503);

        Shop local = new Shop("").deployTo(one, two);
        local.run(visitor.at(one), "put:a:unserialisable");
        assertThat(local.run(visitor.at(two), "exists")).isEqualTo("false");
        assertThat(redis.ask("KEYS *" + local.path + ":*")).isEmpty();
    }

    private String key() {
        return "wabi:v1:blue:" + shop.path + ":session:" + visitor.cookie("JSESSIONID");
    }
}
