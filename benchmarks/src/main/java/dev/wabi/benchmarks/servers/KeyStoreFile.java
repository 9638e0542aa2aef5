package dev.wabi.benchmarks.servers;

import dev.wabi.benchmarks.load.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The certificate that all servers show: self-signed, for loopback, with a P-256 key. */
public final class KeyStoreFile {
    static final String PASSWORD = "benchmark";
    static final Path PATH = Server.WORK.resolve("server.p12").toAbsolutePath();

    private KeyStoreFile() {}

    /** Makes it, and lets this JVM trust it. */
    public static void create() throws IOException, InterruptedException {
        Files.createDirectories(Server.WORK);
        Programs.run(
                Path.of(System.getProperty("java.home"), "bin/keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-groupname",
                "secp256r1",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=dns:localhost,ip:127.0.0.1",
                "-keystore",
                PATH.toString(),
                "-storepass",
                PASSWORD);
        System.setProperty("javax.net.ssl.trustStore", PATH.toString());
        System.setProperty("javax.net.ssl.trustStorePassword", PASSWORD);
    }
}
