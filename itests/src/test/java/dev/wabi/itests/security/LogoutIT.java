package dev.wabi.itests.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.sessions.RedisServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.List;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;
import org.junit.jupiter.api.Test;

/** An operator ends a user's sessions, wherever they are. */
class LogoutIT {
    private static final List<String> APPS = List.of("/memory", "/saved", "/redis", "/redis+idle");

    public static class Ends implements HttpSessionListener {
        @Override
        public void sessionCreated(HttpSessionEvent event) {}

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            event.getSession().getServletContext().log("a session ended");
        }
    }

    @Test
    void reachesMemoryDiskAndRedisAndSparesOthers() {
        try (RedisServer redis = RedisServer.with();
                Wabi wabi = Wabi.launch()
                        .set("security.hashIterations", 1000)
                        .set("sessions.redis.timeoutMillis", 30_000)
                        .options("--sessions", redis.url())
                        .start()) {
            for (String path : APPS) {
                Archive app = Fixtures.app(Fixtures.login("BASIC")).listener(Ends.class);
                wabi.deploy(path, path.startsWith("/redis") ? app.declare("<distributable/>") : app);
            }
            Visitor alice = logIn(wabi, "alice");
            Visitor bob = logIn(wabi, "bob");
            Visitor carol = logIn(wabi, "carol");
            // Two apps do not start again, so this node knows of them only what it finds on disk and in Redis.
            List<Path> mistakes = List.of(
                    wabi.write("etc/apps/saved.properties", "relam=file"),
                    wabi.write("etc/apps/redis+idle.properties", "relam=file"));
            wabi.restart();
            assertThat(wabi.console("web:list")).containsPattern("(?s)/redis\\+idle +FAILED.*/saved +FAILED");

            assertThat(wabi.console("web:logout alice")).isEqualTo("Ended 4 sessions of alice\n");
            wabi.awaitOutput("[/memory] a session ended");
            wabi.awaitOutput("[/redis] a session ended");
            assertThat(wabi.console("web:logout alice")).isEqualTo("Ended 0 sessions of alice\n");
            assertThat(wabi.console("web:removeuser bob")).isEqualTo("Removed bob\nEnded 4 sessions of bob\n");

            mistakes.forEach(Project::delete);
            for (String path : APPS) {
                wabi.awaitStatus(path + "/login.html", 200);
                assertThat(alice.get(path + "/staff/a.do").status()).as(path).isEqualTo(401);
                assertThat(bob.get(path + "/staff/a.do").status()).as(path).isEqualTo(401);
                assertThat(carol.get(path + "/staff/a.do").ok()).startsWith("carol");
            }

            redis.close();
            Outcome partly = wabi.exec("web:removeuser carol");
            assertThat(partly.status()).isEqualTo(1);
            assertThat(partly.output())
                    .contains("Removed carol. Ended 2 sessions of carol, but others may remain: Redis at")
                    .contains("web:logout carol");
            assertThat(carol.get("/memory/staff/a.do").status()).isEqualTo(401);
        }
    }

    private static Visitor logIn(Wabi wabi, String user) {
        wabi.console("web:adduser " + user + " secret staff");
        Visitor visitor = wabi.visitor();
        for (String path : APPS) {
            visitor.get(path + "/a.do?session").ok();
            visitor.get(path + "/staff/a.do", Fixtures.basic(user, "secret")).ok();
            assertThat(visitor.get(path + "/staff/a.do").ok()).startsWith(user);
        }
        return visitor;
    }
}
