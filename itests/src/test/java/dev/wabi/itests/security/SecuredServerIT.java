package dev.wabi.itests.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What needs a server of its own: TLS, a restart, and the absence of the security bundle. */
class SecuredServerIT {
    private static final char[] PASSWORD = "changeit".toCharArray();
    private static KeyStore keys;
    private static Wabi wabi;

    @BeforeAll
    static void start() throws Exception {
        Path store = Project.scratch().resolve("keys.p12");
        // One self-signed certificate is the server's, the client's and their authority.
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "key",
                        "-dname",
                        "CN=Alice, O=Shop",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "changeit")
                .start();
        assertThat(keytool.waitFor()).isZero();
        keys = KeyStore.getInstance(store.toFile(), PASSWORD);
        Path authority = Files.writeString(
                store.resolveSibling("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(keys.getCertificate("key").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        wabi = Wabi.launch()
                .set("security.hashIterations", 1000)
                .set("tls.port", 0)
                .set("tls.keyStore", store)
                .set("tls.password", "changeit")
                .set("tls.clientCa", authority)
                .deploy(
                        "cert.war",
                        Fixtures.app(
                                Fixtures.login("CLIENT-CERT") + Fixtures.constraint("/tls/*", Fixtures.confidential())))
                .deploy("form.war", Fixtures.app(Fixtures.FORM).file("staff/a.txt", "the secret"))
                .file("etc/apps/local.properties", "addresses.allow = 127.0.0.1")
                .deploy("local.war", Archive.war().file("a.txt", "local"))
                .deploy("open.war", Archive.war().file("a.txt", "open"))
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void aTransportGuaranteeRedirectsToTheTlsPort() throws Exception {
        Reply reply = wabi.get("/cert/tls/a%20b.do?x=1");

        assertThat(reply.status()).isEqualTo(302);
        assertThat(reply.header("Location")).isEqualTo(secureUrl("/cert/tls/a%20b.do?x=1"));
        assertThat(overTls("/cert/tls/a%20b.do?x=1", false).body()).isEqualTo("null null null");
    }

    @Test
    void aClientCertificateLogsInItsOwner() throws Exception {
        assertThat(overTls("/cert/staff/x.do", true).statusCode()).isEqualTo(401);
        wabi.console("web:adduser --certificate 'cn=alice,o=Shop' alice - staff");

        assertThat(overTls("/cert/staff/x.do", true).body()).isEqualTo("alice alice CLIENT_CERT");
        assertThat(overTls("/cert/admin/x.do", true).statusCode()).isEqualTo(403);
        assertThat(overTls("/cert/staff/x.do", false).statusCode()).isEqualTo(401);
        assertThat(wabi.get("/cert/staff/x.do").status()).isEqualTo(401);
    }

    @Test
    void aLoginOutlastsTheBundleAndTheServerAndNothingIsServedUnguarded() {
        wabi.console("web:adduser bob secret staff");
        Visitor visitor = wabi.visitor();
        visitor.post("/form/j_security_check", "j_username=bob&j_password=secret");
        long security = wabi.bundleId("dev.wabi.security");

        wabi.console("stop " + security);
        wabi.awaitStatus("/open/a.txt", 200);
        Project.eventually(
                () -> assertThat(wabi.console("web:list")).containsPattern("/form .*FAILED[\\s\\S]*security"));
        assertThat(wabi.get("/form/staff/a.txt").status()).isIn(404, 503);
        assertThat(wabi.get("/form/login.html").status()).isIn(404, 503);
        Project.eventually(() -> assertThat(wabi.console("web:list")).contains("address rules"));
        assertThat(wabi.get("/local/a.txt").status()).isIn(404, 503);

        wabi.console("start " + security);
        wabi.awaitStatus("/local/a.txt", 200);
        assertThat(wabi.awaitStatus("/form/staff/a.txt", 200).body()).isEqualTo("log in");
        assertThat(visitor.get("/form/staff/a.txt").ok()).isEqualTo("the secret");
        wabi.restart();
        assertThat(visitor.get("/form/staff/a.txt").ok()).isEqualTo("the secret");
    }

    private static String secureUrl(String target) {
        return wabi.process().awaitMatch("(https://127\\.0\\.0\\.1:\\d+)").group(1) + target;
    }

    private static HttpResponse<String> overTls(String target, boolean withCertificate) throws Exception {
        KeyManagerFactory own = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        own.init(keys, PASSWORD);
        TrustManagerFactory trusted = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trusted.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(withCertificate ? own.getKeyManagers() : null, trusted.getTrustManagers(), null);
        return HttpClient.newBuilder()
                .sslContext(tls)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .send(
                        HttpRequest.newBuilder(URI.create(secureUrl(target)))
                                .timeout(Project.PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
