package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Apps that cannot run twice are swapped with no setting. */
class StopFirstIT {
    private static final String STOPS = " stops before its new version starts, since it holds ";

    private static Wabi server;

    @BeforeAll
    static void start() {
        server = Wabi.launch().start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aFileLock() {
        Path file = newFile();
        swapUnderLoad("/lock", version -> taking(war(version), "lock=" + file), "a lock on " + file);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aPort() throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        server.deploy("/portless", taking(war("1"), "nothing"));
        swapUnderLoad("/port", version -> taking(war(version), "port=" + port), "the port " + port);
        server.deploy("/portless", taking(war("2"), "nothing"));
        assertThat(server.output()).doesNotContain("/portless" + STOPS);
    }

    @Test
    void mbeansOfFixedNames() {
        swapUnderLoad("/mbean", version -> taking(war(version), "mbean=plain"), "the MBean test:name=plain");
        swapUnderLoad("/wrapped", version -> taking(war(version), "wrapped=inner"), "the MBean test:name=inner");
    }

    @Test
    void aNativeLibrary() throws IOException {
        Path library = library();
        swapUnderLoad("/native", version -> taking(war(version), "library=" + library), "the native library");
    }

    @Test
    void aTrueWebBundle() throws IOException {
        Path library = library();
        Function<String, Archive> bundle = name -> wab(name, "/" + name, "").header("DynamicImport-Package", "javax.*");
        for (String order : new String[] {"mbean=bundle", "library=" + library}) {
            String name = order.split("=")[0] + "-bundle";
            swapUnderLoad(
                    "/" + name,
                    version -> taking(bundle.apply(name), order)
                            .file("version.txt", version)
                            .file("WEB-INF/classes/version", version),
                    "the ");
        }
    }

    @Test
    void aLockThatAPageTakesLaterCountsForItsAppAlone() {
        Path file = newFile();
        String page = "<%! java.io.RandomAccessFile file; public void jspDestroy() { try { file.close(); }"
                + " catch (java.io.IOException e) {} } %><% file = new java.io.RandomAccessFile(\"" + file
                + "\", \"rw\"); file.getChannel().lock(); %>";
        String reader = "<%= new java.io.RandomAccessFile(\"" + file + "\", \"r\").getChannel().size() %>";
        server.deploy("/late", war("1").file("lock.jsp", page));
        server.deploy("/reader", war("1").file("read.jsp", reader));
        server.get("/late/lock.jsp").ok();
        server.get("/reader/read.jsp").ok();
        server.deploy("/reader", war("2"));
        server.deploy("/late", war("2").file("lock.jsp", page));
        server.get("/late/lock.jsp").ok();
        assertThat(server.output()).contains("/late" + STOPS).doesNotContain("/reader" + STOPS);
    }

    @Test
    void theSettingTurnsTheDetectionOff() {
        String order = "lock=" + newFile();
        server.deploy("/off", taking(war("1"), order));
        assertThat(server.tryDeploy("/off", taking(war("2"), order, "wabi.stopFirst", false))
                        .output())
                .contains("OverlappingFileLockException");
        assertVersion(server, "/off", "1");
    }

    @Test
    void generatedNamesRunSideBySideAndLeftoversGoWithTheirVersion() {
        server.deploy("/untidy", taking(war("1"), "hashed=pool-"));
        server.get("/untidy/take?take=hook").ok();
        server.deploy("/untidy", war("2"));
        assertThat(server.output()).doesNotContain("/untidy" + STOPS);
        Project.eventually(() -> assertThat(server.console("web:leaks")).doesNotContain("/untidy"));
    }

    @Test
    void aLibraryThatCannotBeFreedIsNamed() throws IOException {
        String order = "library=" + library();
        server.deploy("/stuck", taking(war("1"), order));
        server.get("/stuck/take?take=thread=forgotten").ok();
        assertThat(server.tryDeploy("/stuck", taking(war("2"), order)).status()).isNotZero();
        assertThat(server.output()).contains("A stopped version of /stuck still holds the native library");
        assertThat(listed(server, "/stuck")).contains("FAILED");
    }

    /** A good version takes over, and comes back after a broken one. */
    private static void swapUnderLoad(String path, Function<String, Archive> app, String held) {
        server.deploy(path, app.apply("1"));
        try (Crowd crowd = new Crowd(server, path)) {
            server.deploy(path, app.apply("2"));
            assertVersion(server, path, "2");
            crowd.awaitProgress();
            Archive broken = app.apply("3")
                    .declare("<context-param><param-name>fail</param-name><param-value>filter</param-value>"
                            + "</context-param>");
            assertThat(server.tryDeploy(path, broken).output()).contains("the filter is broken");
            assertVersion(server, path, "2");
        }
        assertThat(server.output()).contains(path + STOPS + held);
    }

    private static Archive taking(Archive app, String order, Object... parameters) {
        return scripted(app, parameters)
                .declare("<context-param><param-name>take</param-name><param-value>" + order
                        + "</param-value></context-param>")
                .listener(Exclusive.class)
                .servlet(Exclusive.class, "/take");
    }

    /** A copy of a small library of the JDK, which does nothing when it is loaded. */
    private static Path library() throws IOException {
        String name = System.mapLibraryName("rmi");
        return Files.copy(
                Path.of(System.getProperty("java.home"), "lib", name),
                Project.scratch().resolve(name));
    }
}
