package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

/** Two processes that find Redis through a sentinel, while nodes and Redis die. */
@EnabledIf(RedisServer.INSTALLED)
class ClusterFailureIT {
    private static RedisServer redis;
    private static RedisServer sentinel;
    private static Socket deadSentinel;
    private static Wabi one;
    private static Wabi two;

    private final Shop shop = new Shop(Shop.DISTRIBUTABLE).deployTo(one, two);
    private final Visitor visitor = one.visitor();

    @BeforeAll
    static void start() throws IOException {
        // Bound but not listening, so it refuses connections.
        deadSentinel = new Socket();
        deadSentinel.bind(new InetSocketAddress("127.0.0.1", 0));
        redis = RedisServer.with("appendonly yes");
        sentinel = RedisServer.sentinelOf(redis);
        one = node();
        two = node();
    }

    private static Wabi node() {

        String sentinels = "127.0.0.1:" + deadSentinel.getLocalPort() + ",127.0.0.1:" + sentinel.port;
        return Wabi.launch()
                .options("--sessions", "redis-sentinel://" + sentinels + "/main/3", "--admin-port", "0")
                .set("sessions.redis.password", RedisServer.PASSWORD)
                .set("sessions.redis.sentinelPassword", RedisServer.PASSWORD)
                .set("sessions.redis.timeoutMillis", 5000)
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        deadSentinel.close();
        String output = one.output() + two.output();
        one.close();
        two.close();
        sentinel.close();
        redis.close();
        assertThat(output).doesNotContain(RedisServer.PASSWORD);
    }

    @Test
    void aKilledNodesSessionsGoOnAndExpireOnTheOther() {
        shop.run(visitor, "put:n:counter,count:n");
        shop.run(one.visitor(), "set:name:Ann,timeout:3");
        one.kill();
        try {
            assertThat(shop.run(visitor.at(two), "count:n")).isEqualTo("2");
            shop.awaitEvent("destroyed first, name=Ann");
        } finally {
            one.start();
        }
        assertThat(shop.run(visitor, "count:n")).isEqualTo("3");
        assertThat(shop.events()).containsOnlyOnce("destroyed second");
    }

    @Test
    void whileRedisRestartsOnlyRequestsThatNeedASessionFail() {
        Shop local = new Shop("").deployTo(one);
        shop.run(visitor, "put:n:counter,count:n");
        Shop.Paused writer = shop.pause(visitor, "count:n,wait:gate");
        Shop.Paused logout = shop.pause(visitor.at(two), "new,wait:logout,swallow:invalidate");
        Shop polite = new Shop(Shop.DISTRIBUTABLE
                + "<error-page><error-code>503</error-code><location>/later.html</location></error-page>");
        one.deploy(polite.path, polite.war("v1").file("later.html", "Later"));
        assertThat(admin("/metrics").ok()).containsPattern("wabi_health_check_up\\{check=\"redis\"} 1");

        redis.stop();
        try {
            assertThat(writer.resume().status()).isEqualTo(503);
            assertThat(logout.resume().status()).isEqualTo(503);
            assertThat(shop.ask(visitor, "swallow:new").status()).isEqualTo(503);
            assertThat(polite.ask(visitor, "new").body()).isEqualTo("Later");
            assertThat(shop.ask(visitor, "exists").status()).isEqualTo(503);
            assertThat(shop.ask(two.visitor(), "new").status()).isEqualTo(503);
            assertThat(shop.run(visitor, "version")).isEqualTo("v1");
            assertThat(local.run(visitor, "new")).isEqualTo("true");
            Project.eventually(() -> assertThat(admin("/health/ready").body()).contains("redis: Redis at"));
            assertThat(admin("/metrics").ok()).containsPattern("wabi_health_check_up\\{check=\"redis\"} 0");
        } finally {
            redis.start();
        }

        awaitCount(1);
        assertThat(admin("/health/ready").status()).isEqualTo(200);
    }

    @Test
    void aDamagedSessionFailsAloneAmongThoseThatShareItsCalls() {
        shop.run(visitor, "new");
        // As another program that shares the database might.
        redis.ask("EVAL \"redis.call('select', 3) return redis.call('set', redis.call('keys', '*" + shop.path
                + ":session:*')[1], 'damaged')\" 0");
        Shop other = new Shop(Shop.DISTRIBUTABLE).deployTo(one);
        List<Runnable> crowd = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            crowd.add(() -> IntStream.range(0, 100)
                    .forEach(again ->
                            assertThat(shop.ask(visitor, "names").status()).isEqualTo(503)));
            for (Shop app : List.of(shop, other)) {
                Visitor browser = one.visitor();
                app.run(browser, "put:n:counter");
                crowd.add(() -> IntStream.rangeClosed(1, 100)
                        .forEach(
                                count -> assertThat(app.run(browser, "count:n")).isEqualTo("" + count)));
            }
        }
        crowd.stream()
                .map(client -> CompletableFuture.runAsync(client, work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    @Test
    void aFullRedisStillLetsSessionsExpire() {
        shop.run(visitor, "put:n:counter,count:n");
        shop.run(one.visitor(), "set:name:Ann,timeout:3");
        redis.ask("CONFIG SET maxmemory 1");
        try {
            Project.eventually(() -> assertThat(admin("/health/ready").body()).contains("OOM"));
            assertThat(shop.ask(one.visitor(), "new").status()).isEqualTo(503);
            shop.awaitEvent("destroyed first, name=Ann");
        } finally {
            redis.ask("CONFIG SET maxmemory 0");
        }
        awaitCount(1);
        Project.eventually(() -> assertThat(admin("/health/ready").status()).isEqualTo(200));
    }

    @Test
    void aRedisThatHangsGives503AndNotAHangingRequest() {
        shop.run(visitor, "put:n:counter,count:n");
        redis.signal("STOP");
        try {
            assertThat(shop.ask(visitor, "get:n").status()).isEqualTo(503);
        } finally {
            redis.signal("CONT");
        }
        awaitCount(1);
    }

    @Test
    void countingGoesOnAfterASentinelFailover() {
        RedisServer replica = RedisServer.with("appendonly yes", "replicaof 127.0.0.1 " + redis.port);
        Project.eventually(() -> assertThat(replica.ask("INFO replication")).contains("master_link_status:up"));
        sentinel.ask("SENTINEL RESET main");
        Project.eventually(
                () -> assertThat(sentinel.ask("SENTINEL REPLICAS main")).contains("master-link-status\nok"));
        shop.run(visitor, "put:n:counter,count:n");
        shop.run(visitor.at(two), "count:n");
        redis.ask("SET copied yes");
        Project.eventually(() -> assertThat(replica.ask("GET copied")).isEqualTo("yes"));

        redis.close();
        redis = replica;
        // Only now, so that a slow machine causes no failover of its own.
        sentinel.ask("SENTINEL SET main down-after-milliseconds 2000");

        awaitCount(2);
        assertThat(shop.run(visitor, "count:n") + shop.run(visitor.at(two), "count:n"))
                .isEqualTo("34");
        sentinel.ask("SENTINEL SET main down-after-milliseconds 120000");
    }

    @Test
    void withoutTheStoreBundleADistributableAppFailsClosed() {
        shop.run(visitor, "put:n:counter,count:n");
        long bundle = one.bundleId("dev.wabi.sessions.redis");

        one.console("stop " + bundle);
        try {
            assertThat(shop.ask(visitor, "exists").status()).isEqualTo(503);
            assertThat(shop.ask(one.visitor(), "new").status()).isEqualTo(503);
            one.awaitOutput("is bundle dev.wabi.sessions.redis active?");
        } finally {
            one.console("start " + bundle);
        }
        awaitCount(1);
    }

    /** Until a node has recovered it must answer 503, and never with an empty session. */
    private void awaitCount(int count) {
        for (Wabi node : List.of(one, two)) {
            AtomicReference<Reply> reply = new AtomicReference<>();
            Project.eventually(() -> assertThat(reply.updateAndGet(last -> shop.ask(visitor.at(node), "get:n"))
                            .status())
                    .isNotEqualTo(503));
            assertThat(reply.get().ok()).isEqualTo(Integer.toString(count));
        }
    }

    private static Reply admin(String target) {
        String port = one.process()
                .awaitMatch("Health and metrics on http://[^:]+:(\\d+)")
                .group(1);
        try (RawClient client = new RawClient(Integer.parseInt(port))) {
            return client.get(target);
        }
    }
}
