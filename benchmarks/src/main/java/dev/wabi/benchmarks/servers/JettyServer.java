package dev.wabi.benchmarks.servers;

import dev.wabi.benchmarks.load.Programs;
import java.io.IOException;
import java.nio.file.Files;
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
    public void enableTls() throws IOException, InterruptedException {
        Programs.run(JAVA, "-jar", start, "jetty.base=" + folder, "--add-modules=https,http2");
        Files.write(
                folder.resolve("start.d/tls.ini"),
                List.of(
                        "jetty.ssl.host=127.0.0.1",
                        "jetty.ssl.port=" + securePort,
                        "jetty.sslContext.keyStorePath=" + KeyStoreFile.PATH,
                        "jetty.sslContext.keyStorePassword=" + KeyStoreFile.PASSWORD));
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
