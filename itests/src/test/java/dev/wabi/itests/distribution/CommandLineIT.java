package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options of bin/wabi, and each way that a start is refused. */
class CommandLineIT {
    @Test
    void printsHelpAndVersionWithoutMakingABase() {
        Launch launch = Wabi.launch();
        assertThat(launch.run("--version")).isEqualTo(new Outcome(0, "Wabi " + Project.VERSION + "\n"));
        Outcome help = launch.run("--help");
        assertThat(help.status()).isZero();
        assertThat(help.output())
                .contains(
                        "--host",
                        "--port",
                        "--base",
                        "--no-console",
                        "--admin-port",
                        "--servlet-api",
                        "--sessions",
                        "--set",
                        "exec",
                        "check");
        assertThat(launch.base()).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --prot 80               | unknown option --prot; did you mean --port?
            --port eighty           | --port: http.port must be a whole number from 0 up to 65535, not "eighty"
            --port=70000            | --port: http.port must be a whole number from 0 up to 65535, not "70000"
            --servlet-api 3.0       | --servlet-api must be 2.4, 2.5 or 4.0, not 3.0
            --set http.prot=1       | --set: unknown setting http.prot; did you mean http.port?
            --set log.level=loud    | --set: log.level must be one of ERROR, WARN, INFO, DEBUG, TRACE, not "loud"
            --host                  | --host needs a value; see wabi --help
            missing.war             | missing.war: no such file or folder
            """)
    void refusesAMistakeInOneLine(String words, String message) {
        assertThat(Wabi.launch().run(words.split(" "))).isEqualTo(new Outcome(2, "wabi: " + message + "\n"));
    }

    @Test
    void refusesASecondServerOnOneBase() {
        Wabi first = Wabi.shared();
        Outcome second = Wabi.launch().base(first.base()).run();
        assertThat(second.status()).isEqualTo(1);
        assertThat(second.output())
                .hasLineCount(1)
                .contains("in use by another Wabi (process " + first.process().pid() + ")");
        assertThat(first.console("echo alive")).isEqualTo("alive\n");
    }

    @Test
    void refusesAPortInUse() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            Outcome outcome = Wabi.launch().run("--port", Integer.toString(taken.getLocalPort()));
            assertThat(outcome.status()).isEqualTo(1);
            assertThat(outcome.output())
                    .hasLineCount(1)
                    .startsWith("wabi: ")
                    .contains(Integer.toString(taken.getLocalPort()), "in use");
        }
    }

    @Test
    void refusesAJavaHomeWithoutJava() {
        Outcome outcome =
                Wabi.launch().env("JAVA_HOME", Project.scratch().toString()).run("--version");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.output()).contains("JAVA_HOME", "no bin/java");
    }

    @Test
    void checksAWarWithoutAServer() {
        Path sound = Archive.war().servlet(HarnessIT.Hello.class, "/hello").toFile();
        Path broken = Archive.war()
                .webXml("<listener><listener-class>no.Such</listener-class></listener>")
                .toFile();
        assertThat(Wabi.launch().run("check", sound.toString()).status()).isZero();
        Outcome outcome = Wabi.launch().run("check", broken.toString());
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.output()).contains("web.xml line 2", "no.Such");
    }

    @Test
    void servesItsArgumentsAndTakesExecWithoutAConsoleUnderALongPath() throws IOException {
        Path folder = Project.scratch();
        Path war = Archive.war().file("index.html", "packed").writeTo(folder.resolve("packed.war"));
        Path exploded = Archive.war().webXml("").file("index.html", "exploded").explodeTo(folder.resolve("exploded"));
        Path other = Archive.war().file("index.html", "spaced").writeTo(folder.resolve("it's a.war"));
        Path base = folder.resolve("long base ".repeat(12).strip());
        Launch client = Wabi.launch().base(base);
        try (Wabi wabi = Wabi.launch()
                .base(base)
                .options(war.toString(), "--no-console", exploded.toString())
                .javaOptions("-Dfrom.opts=yes")
                .start()) {
            wabi.process().type("web:undeploy /packed");
            assertThat(wabi.get("/exploded/").ok()).isEqualTo("exploded");
            assertThat(wabi.console("property from.opts")).isEqualTo("yes\n");

            assertThat(client.run("exec", "web:deploy", other.toString(), "/spaced")
                            .status())
                    .isZero();
            assertThat(wabi.get("/spaced/").ok()).isEqualTo("spaced");
            Outcome failed = client.run("exec", "web:info /nowhere");
            assertThat(failed).isEqualTo(new Outcome(1, "Error: No app is at /nowhere; see web:list\n"));
            assertThat(Files.getPosixFilePermissions(base.resolve("data/console/exec.sock")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThat(wabi.get("/packed/").ok()).isEqualTo("packed");

            wabi.console("web:undeploy /exploded");
            assertThat(exploded.resolve("index.html")).exists();
        }
        Outcome gone = client.run("exec", "web:list");
        assertThat(gone.status()).isEqualTo(3);
        assertThat(gone.output()).contains("no server answers");
    }

    @Test
    void runStartsTheExample() {
        ProcessBuilder run = new ProcessBuilder(
                Project.ROOT.resolve("run").toString(),
                "--port",
                "0",
                "--base",
                Project.scratch().toString());
        run.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xshare:auto");
        try (Child child = new Child(run)) {
            child.type("web:list");
            child.closeInput();
            String url = child.awaitMatch("Wabi ready on (\\S+)\n").group(1);
            child.awaitMatch("/example +DEPLOYED");
            assertThat(new Visitor(() -> url).get("/example/").ok()).contains("Four filters");
        }
    }
}
