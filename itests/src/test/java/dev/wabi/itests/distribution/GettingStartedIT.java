package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Types the page's commands into one shell. Each must print what the page shows, where … stands for any text. */
class GettingStartedIT {
    /** A line with $, the lines with > that continue it, and then its output. */
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (.*\n(?:> .*\n)*)((?:(?!\\$ |```).*\n)*)");

    private final Path folder = Project.scratch();

    @Test
    void eachCommandDoesWhatThePageSays() throws IOException {
        assumeTrue(Browser.onPath("curl").isPresent(), "curl is not on the PATH");
        String page = Files.readString(Project.ROOT.resolve("docs/getting-started.md"))
                .replace("8080", freePort());
        List<MatchResult> commands = COMMAND.matcher(page).results().toList();
        assertThat(commands).hasSizeGreaterThan(15);

        try (Child shell = shell()) {
            shell.type(fetchArchive());
            for (MatchResult command : commands) {
                int mark = command.start();
                shell.type("echo 'begin " + mark + "'\n" + command.group(1).replace("\n> ", "\n") + "echo 'end " + mark
                        + "'");
                String output = shell.awaitMatch("(?s)begin " + mark + "\n(.*)end " + mark + "\n")
                        .group(1);
                assertThat(output.strip())
                        .as(command.group(1))
                        .matches(patternOf(command.group(2).strip()));
            }
        }
    }

    /** A quick build makes no archive. */
    private static String fetchArchive() {
        return "cp '%1$s/../wabi-%2$s.tar.gz' . || { ln -s '%1$s' wabi-%2$s && tar -chzf wabi-%2$s.tar.gz wabi-%2$s && rm wabi-%2$s; }"
                .formatted(Project.INSTALLATION, Project.VERSION);
    }

    private Child shell() {
        ProcessBuilder builder = new ProcessBuilder("sh").directory(folder.toFile());
        String java = System.getProperty("java.home");
        builder.environment().put("JAVA_HOME", java);
        builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xshare:auto");
        builder.environment().put("PATH", java + "/bin" + File.pathSeparator + System.getenv("PATH"));
        builder.environment().put("no_proxy", "127.0.0.1");
        return new Child(builder);
    }

    private static String patternOf(String shown) {
        return Stream.of(shown.split("…", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    }

    private static String freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Integer.toString(socket.getLocalPort());
        }
    }
}
