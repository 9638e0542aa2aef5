package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** The console on a terminal, which a tmux server of the test's own provides. */
class TerminalIT {
    private final Path folder = Project.scratch();

    /** Starts when the test removes the file {@code hold} from the base. */
    public static class Slow implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            while (new File(System.getProperty("catalina.base"), "hold").exists()) {
                LockSupport.parkNanos(20_000_000);
            }
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {}
    }

    @Test
    void completesRemembersShowsProgressAndStopsOnCtrlC() throws IOException {
        Assumptions.assumeTrue(Browser.onPath("tmux").isPresent(), "tmux is not on the PATH");
        Archive.war().listener(Slow.class).writeTo(folder.resolve("bookshop.war"));
        tmux(
                "new-session",
                "-d",
                "-x",
                "160",
                "-y",
                "60",
                "-c",
                folder.toString(),
                "trap : INT; before=$(stty -g); JAVA_HOME='" + System.getProperty("java.home")
                        + "' JAVA_OPTS='-XX:TieredStopAtLevel=1 -Xshare:auto' '"
                        + Project.INSTALLATION.resolve("bin/wabi") + "' --base base --port 0;"
                        + " echo status $?; [ $before = $(stty -g) ] && echo terminal restored; read line");
        try {
            awaitScreen("wabi>");
            Path hold = Files.createFile(folder.resolve("base/hold"));
            tmux("send-keys", "web:dep", "Tab", "books", "Tab", "Enter");
            awaitScreen(" s] Starting /bookshop");
            Files.delete(hold);
            awaitScreen("wabi> web:deploy bookshop.war", "Deployed /bookshop (", "wabi>");
            assertThat(tmux("capture-pane", "-p")).doesNotContain(" s] ");
            tmux("send-keys", "web:adduser alice s3cret", "Enter");
            awaitScreen("Added alice", "wabi>");
            tmux("send-keys", "web:und", "Tab", "Tab", "Enter");
            awaitScreen("Undeployed /bookshop", "wabi>");
            tmux("send-keys", "Up", "Up", "Enter");
            awaitScreen("Undeployed /bookshop", "Deployed /bookshop (", "wabi>");

            Files.createFile(hold);
            tmux(
                    "new-window",
                    "-c",
                    folder.toString(),
                    "'" + Project.INSTALLATION.resolve("bin/wabi")
                            + "' --base base exec web:deploy --wait bookshop.war /bookshop; read line");
            awaitScreen(" s] Starting /bookshop, while the old version serves");
            Files.delete(hold);
            awaitScreen(" s] /bookshop serves, on probation for");
            tmux("kill-window");

            tmux("send-keys", "C-c");
            awaitScreen("Stopping", "Stopped", "status 0", "terminal restored");
            assertThat(folder.resolve("base/data/console/history"))
                    .content()
                    .contains("web:deploy bookshop.war")
                    .doesNotContain("s3cret");
        } finally {
            tmux("kill-server");
        }
    }

    private void awaitScreen(String... texts) {
        Project.eventually(() -> assertThat(tmux("capture-pane", "-p"))
                .containsSubsequence(texts)
                .doesNotContain("WARN"));
    }

    private String tmux(String... words) {
        ProcessBuilder tmux = new ProcessBuilder(
                "tmux", "-f", "/dev/null", "-S", folder.resolve("tmux").toString());
        tmux.command().addAll(List.of(words));
        tmux.environment().put("SHELL", "/bin/sh");
        Outcome outcome = new Child(tmux).awaitExit();
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output();
    }
}
