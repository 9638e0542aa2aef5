package dev.wabi.benchmarks.servers;

import dev.wabi.benchmarks.load.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Jetty's distribution with its ee8 environment. */
public final class JettyServer extends Server {
    private final String start = peer("jetty-home").resolve("start.jar").toString();

    public JettyServer(List<String> javaOptions) throws IOException, InterruptedException {
        super("Jetty", javaOptions);
        Programs.run(JAVA, "-jar", start, "jetty.base=" + folder, "--add-modules=http,ee8-deploy,ee8-jsp");
    }

    @Override
    ProcessBuilder command() {
        return java(
                "-Djava.io.tmpdir=" + folder, "-jar", start, "jetty.http.host=127.0.0.1", "jetty.http.port=" + port);
    }

    @Override
    Path apps() {
        return folder.resolve("webapps");
    }
}
