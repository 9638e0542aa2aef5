package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsIT {
    private final Wabi wabi = Servers.roomy();
    private final String url = "https://127.0.0.1:" + Servers.securePort(wabi);

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void servesHttp1WithoutAlpn(String version) throws IOException {
        try (RawClient client = connect(wabi, Credentials.SERVER, null)) {
            ((SSLSocket) client.socket()).setEnabledProtocols(new String[] {version});
            assertThat(client.get("/p/do/facts").ok())
                    .isEqualTo("HTTP/1.1 127.0.0.1 " + url + "/p/do/facts secure=true");
            assertThat(client.get("/p/do/client").ok()).isEqualTo("nobody");
            assertThat(Probe.checksum(
                            new ByteArrayInputStream(client.get("/p/file.bin").bytes())))
                    .isEqualTo(Servers.checksumOf(Servers.FILE_BYTES));
            assertThat(client.send("GET /p/do/echo HTTP/1.1\r\n\r\n").readToEnd())
                    .startsWith("HTTP/1.1 400");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theLogNamesTheProvider() {
        assertThat(wabi.output()).contains("TLS uses BoringSSL");
        assertThat(Servers.tight().output()).contains("TLS uses the JDK, since tls.provider says so");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void eachVisitorHasASessionIdOfItsOwn(String version) throws IOException {
        for (Wabi server : List.of(wabi, Servers.tight())) {
            List<String> firstIds = new ArrayList<>();
            for (int visitor = 0; visitor < 2; visitor++) {
                SSLContext browser = Credentials.SERVER.trustedBy(Credentials.CLIENT);
                firstIds.add(visit(server, browser, version));
                // This one resumes the session.
                visit(server, browser, version);
            }
            assertThat(firstIds).doesNotHaveDuplicates();
        }
    }

    private static String visit(Wabi server, SSLContext browser, String version) throws IOException {
        SSLSocket socket = (SSLSocket) browser.getSocketFactory().createSocket("127.0.0.1", Servers.securePort(server));
        socket.setEnabledProtocols(new String[] {version});
        try (RawClient client = new RawClient(socket)) {
            String id = client.get("/p/do/tls-id").ok();
            assertThat(id)
                    .matches("\\p{XDigit}{64}")
                    .isEqualTo(client.get("/p/do/tls-id").ok());
            return id;
        }
    }

    @Test
    void aClientCannotRenegotiate() throws IOException {
        SSLSocket socket = Servers.secure(Servers.socket(Servers.securePort(wabi)), "TLSv1.2", "http/1.1");
        try (RawClient client = new RawClient(socket)) {
            assertThat(client.get("/p/do/ignore").ok()).isEqualTo("ignored");
            assertThatThrownBy(() -> {
                        socket.startHandshake();
                        client.get("/p/do/ignore");
                    })
                    .isInstanceOfAny(IOException.class, UncheckedIOException.class);
        }
    }

    @Test
    void aClientCertificateReachesTheAppAndCanBeRequired() {
        try (Wabi asking = Servers.withTls(Servers.launch())
                .file("etc/clients.pem", Credentials.CLIENT.certificatePem())
                .set("tls.clientCa", "etc/clients.pem")
                .start()) {
            assertThat(asking.output()).contains("TLS uses the JDK, since tls.clientCa is set");
            for (Wabi server : List.of(asking, Servers.tight())) {
                try (RawClient client = connect(server, Credentials.SERVER, Credentials.CLIENT)) {
                    assertThat(client.get("/p/do/client").ok()).isEqualTo("CN=client");
                }
            }
            try (RawClient guest = connect(asking, Credentials.SERVER, null);
                    RawClient nobody = connect(Servers.tight(), Credentials.SERVER, null);
                    RawClient impostor = connect(asking, Credentials.SERVER, Credentials.create("client"))) {
                assertThat(guest.get("/p/do/client").ok()).isEqualTo("nobody");
                assertThatThrownBy(() -> nobody.get("/p/do/client")).isInstanceOf(UncheckedIOException.class);
                assertThatThrownBy(() -> impostor.get("/p/do/client")).isInstanceOf(UncheckedIOException.class);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aClientsCloseNotifyIsAnsweredThoughItsSocketStaysOpen(String version) throws IOException {
        try (Socket tcp = new Socket("127.0.0.1", Servers.securePort(wabi)) {
            @Override
            public void shutdownOutput() {}
        }) {
            RawClient client = new RawClient(Servers.secure(tcp, version, "http/1.1"));
            assertThat(client.get("/p/do/ignore").ok()).isEqualTo("ignored");
            client.socket().shutdownOutput();
            assertThat(client.input().read()).isNegative();
        }
    }

    @Test
    void anAppThatHasAnsweredCanReadItsBodyThoughTheConnectionCloses() {
        Path copy = Project.scratch().resolve("body");
        try (RawClient client = connect(wabi, Credentials.SERVER, null)) {
            client.send(Servers.head("PUT /p/do/answer-first?" + copy, "Content-Length: 4", "Connection: close"));
            assertThat(client.read().ok()).isEqualTo("accepted");
            client.send("a").send("b").send("cd");
            Project.eventually(() -> assertThat(copy).hasContent("abcd"));
        }
    }

    @Test
    void aRenewedCertificateIsTakenUpAndHalfOfOneIsNot() {
        Credentials renewed = Credentials.CLIENT;
        try (RawClient earlier = connect(wabi, Credentials.SERVER, null)) {
            earlier.get("/p/do/ignore");
            wabi.write("etc/cert.pem", renewed.certificatePem());
            wabi.awaitOutput("Keeping the TLS certificate in use: The key in");
            awaitCertificate(Credentials.SERVER);

            wabi.write("etc/key.pem", renewed.keyPem());
            awaitCertificate(renewed);
            assertThat(earlier.get("/p/do/ignore").ok()).isEqualTo("ignored");
        } finally {
            wabi.write("etc/cert.pem", Credentials.SERVER.certificatePem());
            wabi.write("etc/key.pem", Credentials.SERVER.keyPem());
            awaitCertificate(Credentials.SERVER);
        }
    }

    @Test
    void curlSpeaksHttp2OverTlsAndByPriorKnowledge() throws IOException {
        assertThat(curl(url + "/p/do/facts")).isEqualTo("HTTP/2.0 127.0.0.1 " + url + "/p/do/facts secure=true");
        assertThat(curl("--http1.1", url + "/p/do/facts")).startsWith("HTTP/1.1 ");
        assertThat(curl("--http2-prior-knowledge", wabi.url("/p/do/facts")))
                .startsWith("HTTP/2.0 ")
                .endsWith("secure=false");
        assertThat(curl("--head", url + "/p/file.bin"))
                .startsWith("HTTP/2 200")
                .contains("content-length: " + Servers.FILE_BYTES);
        assertThat(curl("--compressed", url + "/p/do/text?30000")).isEqualTo("wabi ".repeat(30_000));

        Path copy = Project.scratch().resolve("copy");
        curl("-o", copy.toString(), url + "/p/file.bin");
        assertThat(curl("-T", copy.toString(), "-H", "Expect: 100-continue", url + "/p/do/upload"))
                .isEqualTo(Servers.checksumOf(Servers.FILE_BYTES));
    }

    @Test
    void aBrowserSpeaksHttp2OverTls() {
        try (Browser browser = Browser.open()) {
            browser.driver().get(url + "/p/do/facts");
            assertThat(browser.text()).isEqualTo("HTTP/2.0 127.0.0.1 " + url + "/p/do/facts secure=true");
            assertThat(browser.driver().executeAsyncScript("""
                    const posts = [...Array(20).keys()].map(i => fetch('echo', {method: 'POST', body: `${i}`.repeat(90000)})
                        .then(reply => reply.text()).then(text => text === `<${`${i}`.repeat(90000)}>`));
                    Promise.all(posts).then(all => all.every(same => same), String).then(arguments[0]);
                    """)).isEqualTo(true);
        }
    }

    private void awaitCertificate(Credentials expected) {
        await().atMost(Project.PATIENCE)
                .ignoreException(UncheckedIOException.class)
                .untilAsserted(() -> {
                    try (RawClient client = connect(wabi, expected, null)) {
                        assertThat(client.get("/p/do/ignore").ok()).isEqualTo("ignored");
                    }
                });
    }

    private static RawClient connect(Wabi server, Credentials trusted, Credentials own) {
        return new RawClient(Unchecked.get(
                () -> trusted.trustedBy(own).getSocketFactory().createSocket("127.0.0.1", Servers.securePort(server))));
    }

    private static String curl(String... words) {
        Assumptions.assumeTrue(Browser.onPath("curl").isPresent(), "curl is not on the PATH");
        Assumptions.assumeTrue(
                new Child(new ProcessBuilder("curl", "--version"))
                        .awaitExit()
                        .output()
                        .contains("HTTP2"),
                "curl lacks HTTP/2");
        Path authority = Project.write(
                Project.scratch().resolve("ca.pem"),
                Credentials.SERVER.certificatePem().getBytes(UTF_8));
        List<String> command =
                new ArrayList<>(List.of("curl", "-q", "-sS", "--noproxy", "*", "--cacert", authority.toString()));
        command.addAll(List.of(words));
        Outcome outcome = new Child(new ProcessBuilder(command)).awaitExit();
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output();
    }
}
