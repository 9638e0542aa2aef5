package dev.wabi.itests.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The apps that these tests deploy, and ways to ask about them. */
final class Apps {
    private Apps() {}

    static Archive war(String version) {
        return versioned(Archive.war(), version);
    }

    static Archive wab(String name, String contextPath, String version) {
        return versioned(Archive.wab(name, contextPath), version);
    }

    /** Adds {@link Scripted} in its three parts, with context parameters as names and values in turn. */
    static Archive scripted(Archive app, Object... parameters) {
        for (int i = 0; i < parameters.length; i += 2) {
            app.declare("<context-param><param-name>" + parameters[i] + "</param-name><param-value>" + parameters[i + 1]
                    + "</param-value></context-param>");
        }
        return app.listener(Scripted.class)
                .filter(Scripted.class, "/scripted")
                .declare("<servlet><servlet-name>eager</servlet-name><servlet-class>" + Scripted.class.getName()
                        + "</servlet-class><load-on-startup>1</load-on-startup></servlet>")
                .declare(
                        "<servlet-mapping><servlet-name>eager</servlet-name><url-pattern>/scripted</url-pattern></servlet-mapping>");
    }

    static String ask(Wabi server, String contextPath, String question, Object argument) {
        return server.get(contextPath + "/probe/" + question + "?q=" + URLEncoder.encode(argument.toString(), UTF_8))
                .ok();
    }

    /** Code and static file must agree. */
    static void assertVersion(Wabi server, String contextPath, String version) {
        assertThat(server.get(contextPath + "/probe/version").ok()).isEqualTo(version);
        assertThat(server.get(contextPath + "/version.txt").ok()).isEqualTo(version);
    }

    static void awaitVersion(Wabi server, String contextPath, String version) {
        Project.eventually(() -> assertVersion(server, contextPath, version));
    }

    /** The rows of {@code web:list} for a path. */
    static String listed(Wabi server, String contextPath) {
        return server.console("web:list")
                .lines()
                .filter(row -> row.startsWith(contextPath + " "))
                .collect(Collectors.joining("\n"));
    }

    static void awaitListed(Wabi server, String contextPath, String... words) {
        Project.eventually(() -> assertThat(listed(server, contextPath)).contains(words));
    }

    static long bundleAt(Wabi server, String contextPath) {
        return Long.parseLong(listed(server, contextPath).split("\\s+")[2]);
    }

    static Path newFile() {
        return Project.scratch().resolve("file");
    }

    static void awaitEntered(Path gate) {
        Project.eventually(() -> assertThat(Path.of(gate + ".entered")).exists());
    }

    static void open(Path gate) {
        Project.write(gate, new byte[0]);
    }

    static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, job -> new Thread(job).start());
    }

    private static Archive versioned(Archive app, String version) {
        return app.servlet(Probe.class, "/probe/*")
                .file("version.txt", version)
                .file("WEB-INF/classes/version", version);
    }
}
