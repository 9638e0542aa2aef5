package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the manual's settings for nginx and for Wabi behind it, with only the ports and the files' paths replaced. */
class NginxIT {
    private static Wabi wabi;
    private static Child nginx;
    private static int port;

    @BeforeAll
    static void start() throws IOException {
        Optional<Path> program = Browser.onPath("nginx")
                .or(() -> Optional.of(Path.of("/usr/sbin/nginx")).filter(Files::isExecutable));
        Assumptions.assumeTrue(program.isPresent(), "nginx is not installed");
        wabi = Servers.launch()
                .file("etc/wabi.properties", blockInManual("properties"))
                .start();
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path folder = Project.scratch();
        Project.write(
                folder.resolve("fullchain.pem"),
                Credentials.SERVER.certificatePem().getBytes(UTF_8));
        Project.write(folder.resolve("privkey.pem"), Credentials.SERVER.keyPem().getBytes(UTF_8));
        String site = blockInManual("nginx");
        assertThat(site).contains("127.0.0.1:8080", "listen 443");
        Files.writeString(
                folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid;
                events {}
                http {
                    access_log off;
                    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
                    uwsgi_temp_path temp; scgi_temp_path temp;
                    %s
                }
                """.formatted(site.replace("127.0.0.1:8080", "127.0.0.1:" + wabi.port())
                        .replace("listen 443", "listen 127.0.0.1:" + port)
                        .replace("/etc/ssl/shop", folder.toString())));
        nginx = new Child(
                new ProcessBuilder(program.get().toString(), "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr"));
        Project.eventually(() -> assertThatCode(() -> Servers.socket(port).close())
                .as(nginx.output())
                .doesNotThrowAnyException());
    }

    @AfterAll
    static void stop() {
        if (nginx != null) {
            nginx.close();
        }
        if (wabi != null) {
            wabi.close();
        }
    }

    @Test
    void theAppSeesTheUrlThatTheClientAskedFor() {
        try (RawClient client = connect()) {
            assertThat(client.send(head("GET /p/do/facts", "X-Forwarded-Host: forged"))
                            .read()
                            .ok())
                    .isEqualTo("HTTP/1.1 127.0.0.1 https://h:" + port + "/p/do/facts secure=true");
        }
    }

    @Test
    void aLargeUploadArrives() throws IOException {
        try (RawClient client = connect().send(head("PUT /p/do/upload", "Content-Length: 5000000"))) {
            String sent = Probe.writePattern(5_000_000, client.socket().getOutputStream());
            assertThat(client.read().ok()).isEqualTo(sent);
        }
    }

    @Test
    void neitherTheRequestNorTheResponseIsHeldBackUntilItsEnd() {
        try (Gate gate = new Gate();
                RawClient client = connect()) {
            client.send(head("PUT /p/do/stream?" + gate.folder(), "Transfer-Encoding: chunked") + "5\r\nfirst\r\n");
            Project.eventually(() -> assertThat(gate.folder().resolve("first")).hasContent("first"));
            assertThat(client.send("0\r\n\r\n").readHead().status()).isEqualTo(200);
            assertThat(client.readLine()).as("the size of the chunk").isEqualTo("6");
            assertThat(client.readLine()).isEqualTo("early");
        }
    }

    private static RawClient connect() {
        return new RawClient(Servers.secure(Servers.socket(port), "TLSv1.2", "http/1.1"));
    }

    private static String blockInManual(String language) throws IOException {
        Matcher block = Pattern.compile("(?s)## Behind a proxy.*?```" + language + "\n(.*?)```")
                .matcher(Files.readString(Project.ROOT.resolve("docs/operations.md")));
        assertThat(block.find()).as("a block of %s in the manual", language).isTrue();
        return block.group(1);
    }
}
