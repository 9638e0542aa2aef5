package dev.wabi.itests.connector;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The servers that these tests share. Each has a 128 MB heap, and {@link Probe} at /p/do. */
final class Servers {
    static final int FILE_BYTES = 12_000_000;

    // Each is started on first use, and a start that fails is not tried again.
    private static final FutureTask<Wabi> ROOMY = new FutureTask<>(Servers::startRoomy);
    private static final FutureTask<Wabi> TIGHT = new FutureTask<>(Servers::startTight);

    private Servers() {}

    static Archive probe() {
        return Archive.war().servlet(Probe.class, "/do/*");
    }

    static Launch launch() {
        return Wabi.launch().javaOptions("-Xmx128m").deploy("p.war", probe());
    }

    /** The default limits but for long timeouts, and every feature on. */
    static Wabi roomy() {
        ROOMY.run();
        return Unchecked.get(ROOMY::get);
    }

    private static Wabi startRoomy() {
        return withTls(withFile())
                .options("--admin-port", "0")
                .file("etc/wabi.properties", """
                            http.gzip=true
                            http.idleTimeoutSeconds=600
                            http.headerTimeoutSeconds=600
                            http.trustedProxies=192.0.2.0/24
                            accessLog.enabled=true
                            """)
                .start();
    }

    /** Low limits, and the JDK's TLS. */
    static Wabi tight() {
        TIGHT.run();
        return Unchecked.get(TIGHT::get);
    }

    private static Wabi startTight() {
        return withFile()
                .set("tls.keyStore", Credentials.SERVER.keyStore())
                .set("tls.password", Credentials.PASSWORD)
                .file("etc/clients.pem", Credentials.CLIENT.certificatePem())
                .file("etc/wabi.properties", """
                            http.maxConnections=40
                            http.maxBodyBytes=100000
                            http.idleTimeoutSeconds=3
                            http.headerTimeoutSeconds=3
                            http.readTimeoutSeconds=2
                            http.writeTimeoutSeconds=2
                            http.http2MaxStreams=2
                            http.http2MaxResetsPerMinute=10
                            http.trustedProxies=127.0.0.1
                            tls.port=0
                        tls.provider=jdk
                            tls.clientCa=etc/clients.pem
                            tls.requireClientCertificate=true
                            """)
                .start();
    }

    static int securePort(Wabi server) {
        return Integer.parseInt(server.process()
                .awaitMatch("Listening on https://127.0.0.1:(\\d+)\\R")
                .group(1));
    }

    /** A launch with a TLS port, whose files are etc/cert.pem and etc/key.pem. */
    static Launch withTls(Launch launch) {
        return launch.file("etc/cert.pem", Credentials.SERVER.certificatePem())
                .file("etc/key.pem", Credentials.SERVER.keyPem())
                .set("tls.port", 0)
                .set("tls.certificate", "etc/cert.pem")
                .set("tls.key", "etc/key.pem")
                .set("tls.reloadSeconds", 1);
    }

    /** Shakes hands over a connected socket, with a server that shows {@link Credentials#SERVER}. */
    static SSLSocket secure(Socket socket, String version, String applicationProtocol) {
        return Unchecked.get(() -> {
            SSLSocket tls = (SSLSocket) Credentials.SERVER
                    .trustedBy(null)
                    .getSocketFactory()
                    .createSocket(socket, "127.0.0.1", socket.getPort(), true);
            SSLParameters parameters = tls.getSSLParameters();
            parameters.setProtocols(new String[] {version});
            parameters.setApplicationProtocols(new String[] {applicationProtocol});
            tls.setSSLParameters(parameters);
            tls.setSoTimeout((int) Project.PATIENCE.toMillis());
            tls.startHandshake();
            return tls;
        });
    }

    static Socket socket(int port) {
        return Unchecked.get(() -> new Socket("127.0.0.1", port));
    }

    /** With so small a receive buffer, most of a response waits at the server. */
    static Socket narrowSocket(int port) {
        return Unchecked.get(() -> {
            Socket socket = new Socket();
            socket.setReceiveBufferSize(4096);
            socket.connect(new InetSocketAddress("127.0.0.1", port));
            return socket;
        });
    }

    static Visitor admin(Wabi server) {
        String url = server.process()
                .awaitMatch("Health and metrics on (http://127.0.0.1:\\d+)\\R")
                .group(1);
        return new Visitor(() -> url);
    }

    /** The value of one series, or NaN. */
    static double metric(Wabi server, String series) {
        return admin(server)
                .get("/metrics")
                .ok()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The head of an HTTP/1.1 request. */
    static String head(String methodAndTarget, String... headers) {
        return methodAndTarget + " HTTP/1.1\r\nHost: h\r\n"
                + Stream.of(headers).map(line -> line + "\r\n").collect(Collectors.joining()) + "\r\n";
    }

    /** What {@link Probe#checksum} gives for a download of this size. */
    static String checksumOf(long size) {
        return Unchecked.get(() -> Probe.writePattern(size, OutputStream.nullOutputStream()));
    }

    private static Launch withFile() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Unchecked.run(() -> Probe.writePattern(FILE_BYTES, file));
        return launch().deploy("p.war", probe().file("file.bin", file.toByteArray()));
    }
}
