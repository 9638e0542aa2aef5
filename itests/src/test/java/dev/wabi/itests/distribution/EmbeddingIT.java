package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Wabi's bundles without its launcher, as docs/embedding.md describes. */
class EmbeddingIT {
    private final Path folder = Project.scratch();

    private final String port = Unchecked.get(() -> {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Integer.toString(free.getLocalPort());
        }
    });

    @BeforeEach
    void deployRealApps() throws IOException {
        Files.copy(
                Artifacts.get("jolokia-war-1.3.7.war"),
                Files.createDirectories(folder.resolve("base/deploy")).resolve("jolokia.war"));
        Archive.war().file("index.jsp", "<%= 6 * 7 %>").writeTo(folder.resolve("base/deploy/page.war"));
    }

    @Test
    void stockFelixServesARealWarBesideAnotherServletApi() throws IOException {
        Path bundles = Files.createDirectory(folder.resolve("bundle"));
        Files.copy(Project.INSTALLATION.resolve("lib/wabi-servlet-api-2.4.jar"), bundles.resolve("servlet-api.jar"));
        for (File jar : Project.INSTALLATION.resolve("bundles").toFile().listFiles()) {
            Files.copy(jar.toPath(), bundles.resolve(jar.getName()));
        }
        // Felix starts these first, as their names come first.
        Files.copy(WiringIT.FOREIGN_API, bundles.resolve("a-servlet-api.jar"));
        WiringIT.webBundle().writeTo(bundles.resolve("a-web-bundle.jar"));
        WiringIT.httpServiceClient().writeTo(bundles.resolve("client.jar"));
        Files.writeString(
                Files.createDirectory(folder.resolve("conf")).resolve("config.properties"),
                block("properties").replace("8080", port));
        Path felix = Files.createDirectory(folder.resolve("bin")).resolve("felix.jar");
        Files.copy(Artifacts.get("org.apache.felix.main-7.0.5.jar"), felix);
        serves(List.of("/bundle/api", "/alias"), "-jar", felix.toString());
    }

    @Test
    void theJavaProgramOfTheManualServesARealWarInFelix() throws IOException {
        runsTheJavaProgram(Project.INSTALLATION.resolve("lib/org.apache.felix.framework.jar"));
    }

    @Test
    void theJavaProgramOfTheManualServesARealWarInEquinox() throws IOException {
        runsTheJavaProgram(Artifacts.get("org.eclipse.osgi-3.24.300.jar"));
    }

    private void runsTheJavaProgram(Path framework) throws IOException {
        Files.copy(WiringIT.FOREIGN_API, folder.resolve("base/deploy/a-servlet-api.jar"));
        WiringIT.webBundle().writeTo(folder.resolve("base/deploy/bundle.jar"));
        Files.writeString(folder.resolve("Embed.java"), block("java").replace("8080", port));
        serves(List.of("/bundle/api"), "-cp", framework.toString(), "Embed.java", Project.INSTALLATION.toString());
    }

    /** @param probes where servlets say which Servlet API they have */
    private void serves(List<String> probes, String... arguments) {
        ProcessBuilder java = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(), "-XX:TieredStopAtLevel=1");
        java.command().addAll(List.of(arguments));
        try (Child felix = new Child(java.directory(folder.toFile()))) {
            Visitor visitor = new Visitor(() -> "http://127.0.0.1:" + port);
            Project.eventually(() -> {
                assertThatCode(() -> visitor.get("/")).as(felix.output()).doesNotThrowAnyException();
                assertThat(visitor.get("/jolokia/version").body())
                        .as(felix.output())
                        .contains("\"agent\":\"1.3.7\"");
                assertThat(visitor.get("/page/").body()).as(felix.output()).isEqualTo("42");
                for (String probe : probes) {
                    assertThat(visitor.get(probe).body()).as(felix.output()).isEqualTo("dev.wabi.servlet.api 2.4");
                }
            });
        }
    }

    private static String block(String language) throws IOException {
        String manual = Files.readString(Project.ROOT.resolve("docs/embedding.md"));
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(manual)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
