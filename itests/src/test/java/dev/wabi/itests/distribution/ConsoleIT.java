package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.service.component.annotations.Component;

/** Each console command, through the socket and through a pipe. */
class ConsoleIT {
    private final Wabi wabi = Wabi.shared();

    private static Archive version(String text) {
        return Archive.war().servlet(HarnessIT.Hello.class, "/hello/*").file("index.html", text);
    }

    @Test
    void deploysInspectsRollsBackAndUndeploys() {
        assertThat(wabi.console(
                        "web:deploy " + version("one").writeTo(Project.scratch().resolve("console.war"))))
                .startsWith("Deployed /console ");
        assertThat(wabi.console("web:list"))
                .containsPattern("PATH +STATE +ID +BUNDLE")
                .containsPattern("(?m)^/console +DEPLOYED +\\d+ ");
        wabi.deploy("console/", version("two"));
        assertThat(wabi.get("/console/").ok()).isEqualTo("two");

        wabi.get("/console/hello").ok();
        assertThat(wabi.console("web:info /console"))
                .containsPattern("Sessions +1\n")
                .containsPattern("Requests in flight +\\d")
                .containsPattern("Hello +\\S+Hello +/hello/\\* +\\S*web.xml:\\d")
                .containsSubsequence("Servlets", "Filters", "Listeners", "Versions", "serving", "previous");
        assertThat(wabi.console("web:explain http://localhost:8080/console/hello/x?a=1&b=2 forward"))
                .contains("/console", "Hello", "/hello/*");
        assertThat(wabi.console("web:explain POST /console/")).contains("index.html");

        assertThat(wabi.console("web:rollback /console")).startsWith("Rolled back /console");
        assertThat(wabi.get("/console/").ok()).isEqualTo("one");
        assertThat(wabi.console("web:undeploy /console")).isEqualTo("Undeployed /console\n");
        assertThat(wabi.get("/console/").status()).isEqualTo(404);
    }

    public static class Lingers implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            Thread thread = new Thread(() -> new Semaphore(0).acquireUninterruptibly(), "left-behind");
            thread.setDaemon(true);
            thread.start();
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {}
    }

    @Test
    void namesALeakAndItsThread() {
        wabi.deploy("/console-leak", Archive.war().listener(Lingers.class));
        wabi.console("web:undeploy /console-leak");
        assertThat(wabi.console("web:leaks")).containsPattern("/console-leak .*left-behind");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            web:lsit                   | Command not found: web:lsit
            web:undeploy               | help undeploy
            web:undeploy /none         | /none
            web:rollback /none         | /none
            web:deploy /no/such.war    | /no/such.war
            web:explain                | Usage: web:explain
            web:explain /a SIDEWAYS    | not SIDEWAYS
            start 9999                 | 9999
            start no.such.name         | There is no bundle no.such.name
            help web:lsit              | did you mean web:list?
            stop 9999                  | id or symbolic name
            install file:/no/such.jar  | /no/such.jar
            echo "open                 | Error
            """)
    void failsInOnePlainLine(String command, String part) {
        Outcome outcome = wabi.exec(command);
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.output()).hasLineCount(1).startsWith("Error: ").contains(part);
    }

    @Test
    void startsABundleByNameAsItStopsOne() {
        wabi.console("start "
                + Archive.wab("test.named", "/console-named")
                        .file("index.html", "hi")
                        .toFile()
                        .toUri());
        wabi.awaitStatus("/console-named/", 200);
        wabi.console("stop test.named");
        wabi.awaitStatus("/console-named/", 404);
        assertThat(wabi.console("start -t test.named")).isEmpty();
        wabi.awaitStatus("/console-named/", 200);
        wabi.console("uninstall test.named");
    }

    @Test
    void helpSaysWhatEachCommandDoes() {
        String help = wabi.console("help");
        assertThat(help)
                .containsPattern("(?m)^  web:list +lists the apps")
                .containsPattern("(?m)^  grep +keeps the lines")
                .containsOnlyOnce("\n  refresh ");
        assertThat(help.lines().filter(line -> line.startsWith("  ") && !line.startsWith("  test:")))
                .allMatch(line -> line.matches("  \\S+  +\\S+ .*"));
        assertThat(wabi.console("help web:deploy")).containsPattern("--wait +waits for the end");
        assertThat(wabi.console("help start")).contains("--transient").doesNotContain("CommandSession");
    }

    @Test
    void saysWhichPackageIsMissing() {
        long id = wabi.install(Archive.wab("test.needy", "/console-needy")
                .header("Import-Package", "org.example.absent;version=\"[1.2,2)\""));
        assertThat(wabi.exec("start " + id))
                .isEqualTo(
                        new Outcome(
                                1,
                                "Error: test.needy needs the package org.example.absent, version 1.2.0 or later and below 2.0.0, which no usable bundle exports.\n"));
        assertThat(wabi.exec("resolve " + id).status()).isEqualTo(1);
        Path newer = Archive.wab("test.needy", "/console-needy")
                .header("Import-Package", "javax.servlet;version=\"[2.5,3)\"")
                .toFile();
        wabi.console("update " + id + " " + newer.toUri());
        assertThat(wabi.exec("start " + id).output()).contains("--servlet-api 2.5");
        wabi.console("uninstall " + id);
        assertThat(wabi.console("refresh")).isEmpty();
    }

    @Component(
            service = Words.class,
            property = {"osgi.command.scope=test", "osgi.command.function=words"})
    public static class Words {
        public String words(String... words) {
            return String.join("|", words);
        }
    }

    @Test
    void showsTheStackOfTheLastFailure() {
        try (Wabi own = Wabi.launch().start()) {
            own.process().type("web:undeploy /none");
            own.process().type("e");
            own.process().awaitMatch("DeployException: There is no app at /none\\s+at dev\\.wabi\\.");
        }
    }

    @Test
    void wordsArriveAsTyped() {
        wabi.installAndStart(Archive.bundle("test.words").classes(Words.class));
        assertThat(wabi.console("test:words 007 true 1e3 1.10 'a b' /a#b /x?y=1&z=2 http://h/p?q"))
                .isEqualTo("007|true|1e3|1.10|a b|/a#b|/x?y=1&z=2|http://h/p?q\n");
        assertThat(wabi.console("lb -s | grep test.words")).hasLineCount(1);
        assertThat(wabi.exec("lb -s | grep no.such.bundle")).isEqualTo(new Outcome(1, ""));
    }

    @Test
    void installsJolokiaFromAPipeWhoseEndStopsNothing() {
        try (Wabi own = Wabi.launch().start()) {
            Child console = own.process();
            console.type("\uFEFFinstall webbundle:"
                    + Artifacts.get("jolokia-war-1.3.7.war").toUri()
                    + "?Web-ContextPath=/jolokia&Bundle-SymbolicName=jolokia\r");
            String id = console.awaitMatch("Bundle ID: (\\d+)\n").group(1);
            console.type("no-such-command");
            console.type("start " + id);
            assertThat(own.awaitStatus("/jolokia/version", 200).body()).contains("\"agent\":\"1.3.7\"");

            long itself = own.bundleId("dev.wabi.console");
            console.type("stop " + itself);
            console.type("start " + itself);
            console.type("web:list");
            console.awaitMatch("/jolokia +DEPLOYED +" + id + " +jolokia");
            console.type("uninstall " + id);
            console.closeInput();
            own.awaitStatus("/jolokia/version", 404);
            Project.eventually(() -> assertThat(own.console("web:list")).startsWith("No apps"));
            assertThat(own.output())
                    .contains("Error: Command not found: no-such-command")
                    .doesNotContain("\tat ");
        }
    }
}
