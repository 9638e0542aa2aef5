package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ACL users, and a network that forgets connections. */
@EnabledIf(RedisServer.INSTALLED)
class RedisAccessIT {
    private static final Shop SHOP = new Shop(Shop.DISTRIBUTABLE);
    private static RedisServer redis;
    private static Wabi wabi;

    /** The user of the manual, found through a sentinel that has a user of its own. */
    @BeforeAll
    static void start() throws IOException {
        redis = RedisServer.with();
        redis.ask(Files.readAllLines(Project.ROOT.resolve("docs/clustering.md")).stream()
                .filter(line -> line.startsWith("ACL SETUSER wabi"))
                .findFirst()
                .orElseThrow());
        try (RedisServer sentinel = RedisServer.sentinelOf(redis)) {
            sentinel.ask("ACL SETUSER watcher on >lookout +sentinel|get-master-addr-by-name");
            wabi = Wabi.launch()
                    .options("--sessions", "redis-sentinel://wabi@127.0.0.1:" + sentinel.port + "/main")
                    .options("--admin-port", "0")
                    .set("sessions.redis.password", "PASSWORD")
                    .set("sessions.redis.sentinelUser", "watcher")
                    .set("sessions.redis.sentinelPassword", "lookout")
                    .set("sessions.redis.timeoutMillis", 30_000)
                    .deploy(SHOP.name + ".war", SHOP.war("v1"))
                    .start();
        }
    }

    @AfterAll
    static void stop() {
        wabi.close();
        redis.close();
    }

    @Test
    void theManualsUserSufficesAndTheLossOfTheSentinelsIsNamed() {
        Visitor visitor = wabi.visitor();
        SHOP.run(visitor, "set:name:Ann,set:age:9,timeout:0");
        wabi.awaitOutput("names the master, so a failover would be missed");

        assertThat(SHOP.run(visitor, "remove:age,get:name,invalidate")).isEqualTo("Ann");
        assertThat(redis.ask("CLIENT LIST")).contains("user=wabi");
        assertThat(redis.ask("KEYS *probe*")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"evalsha", "time", "zadd", "hset"})
    void healthFailsWhileTheUserLacksACommand(String command) {
        assumeTrue(!command.equals("hset") || !redis.ask("INFO server").contains("redis_version:6"));
        redis.ask("ACL SETUSER wabi -" + command);
        try {
            Project.eventually(() -> assertThat(health().body()).contains("redis: Redis at"));
            assertThat(SHOP.ask(wabi.visitor(), "new").status()).isEqualTo(503);
        } finally {
            redis.ask("ACL SETUSER wabi +" + command);
            Project.eventually(() -> assertThat(health().status()).isEqualTo(200));
        }
    }

    @Test
    void aLoneWordIsAPasswordOrAUserAndIdleConnectionsAreKeptAliveOrReplaced() throws IOException {
        redis.ask("ACL SETUSER guest on nopass ~* +@all");
        try (ForgetfulProxy proxy = new ForgetfulProxy(redis.port);
                Wabi node = Wabi.launch()
                        .options("--sessions", "redis://guest@127.0.0.1:" + proxy.port())
                        .start()) {
            Shop shop = new Shop(Shop.DISTRIBUTABLE).deployTo(node);
            Visitor visitor = node.visitor();
            shop.run(visitor, "set:name:Ann");
            assertThat(redis.ask("CLIENT LIST")).contains("user=guest");

            // With no app, nothing but the keep-alive uses the pool.
            node.console("web:undeploy " + shop.path);
            long idleSince = System.nanoTime();
            List<ForgetfulProxy.Flow> pooled =
                    proxy.flows.stream().filter(flow -> flow.carriedSession).toList();
            Project.eventually(() -> assertThat(pooled).isNotEmpty().allMatch(flow -> flow.lastUsedNanos > idleSince));
            pooled.forEach(flow -> flow.forgotten = true);
            Project.eventually(() -> assertThat(pooled).allMatch(flow -> flow.closed));
            assertThat(shop.deployTo(node).run(visitor, "get:name")).isEqualTo("Ann");

            redis.ask("ACL SETUSER default >guest");
            redis.ask("ACL DELUSER guest");
            Project.eventually(() -> assertThat(shop.run(visitor, "get:name")).isEqualTo("Ann"));
        }
    }

    private static Reply health() {
        String port = wabi.process()
                .awaitMatch("Health and metrics on http://[^:]+:(\\d+)")
                .group(1);
        try (RawClient client = new RawClient(Integer.parseInt(port))) {
            return client.get("/health/ready");
        }
    }
}
