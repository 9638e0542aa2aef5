package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** TLS, and settings that are wrong. */
class RedisSettingsIT {
    private static final String STORE_PASSWORD = "changeit";

    private final Shop shop = new Shop(Shop.DISTRIBUTABLE);

    @Test
    void aBadUrlStopsTheStartWithoutShowingThePassword() {
        Outcome outcome = Wabi.launch()
                .options("--sessions", "redis://:hunter2@127.0.0.1:99999")
                .run();

        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output())
                .contains("sessions.store", "a port must be from 1 to 65535")
                .doesNotContain("hunter2");
    }

    @Test
    void aWrongPasswordIsNamedAsTheCauseButNotShown() {
        try (RedisServer redis = RedisServer.with();
                Wabi wabi = launch("redis://:hunter2@127.0.0.1:" + redis.port).start()) {
            assertThat(wabi.get(shop.target("new")).status()).isEqualTo(503);
            assertThat(wabi.output()).contains("WRONGPASS").doesNotContain("hunter2");
        }
    }

    @Test
    void tlsChecksTheServersNameAndShowsAClientCertificate() throws Exception {
        Path keyStore = Project.scratch().resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Outcome made = new Child(new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "redis",
                        "-dname",
                        "CN=redis",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keyStore.toString(),
                        "-storepass",
                        STORE_PASSWORD))
                .awaitExit();
        assertThat(made.status()).as(made.output()).isZero();
        KeyStore keys = KeyStore.getInstance(keyStore.toFile(), STORE_PASSWORD.toCharArray());
        Path certificate = pem("CERTIFICATE", keys.getCertificate("redis").getEncoded());
        Path key = pem(
                "PRIVATE KEY",
                keys.getKey("redis", STORE_PASSWORD.toCharArray()).getEncoded());
        int port = RedisServer.freePort();
        Function<String, Launch> at = host -> launch("rediss://:" + RedisServer.PASSWORD + "@" + host + ":" + port)
                .set("sessions.redis.caFile", certificate)
                .set("sessions.redis.keyStoreFile", keyStore)
                .set("sessions.redis.keyStorePassword", STORE_PASSWORD);

        try (RedisServer redis = withTls(port, certificate, key);
                Wabi rightName = at.apply("127.0.0.1").start();
                Wabi wrongName = at.apply("localhost").start()) {
            Visitor visitor = rightName.visitor();
            shop.run(visitor, "set:name:Ann");
            assertThat(shop.run(visitor, "get:name")).isEqualTo("Ann");
            assertThat(redis.ask("KEYS wabi:v1:default:*")).contains(visitor.cookie("JSESSIONID"));
            assertThat(shop.ask(visitor.at(wrongName), "get:name").status()).isEqualTo(503);
            assertThat(wrongName.output()).containsPattern("cannot be used: .*localhost");
        }
    }

    private Launch launch(String url) {
        return Wabi.launch()
                .options("--sessions", url)
                .set("sessions.redis.timeoutMillis", 30_000)
                .deploy(shop.name + ".war", shop.war("v1"));
    }

    private static RedisServer withTls(int port, Path certificate, Path key) {
        try {
            return RedisServer.with(
                    "tls-port " + port,
                    "tls-cert-file " + certificate,
                    "tls-key-file " + key,
                    "tls-ca-cert-file " + certificate);
        } catch (IllegalStateException e) {
            if (e.getMessage().contains("Bad directive")) {
                abort("This redis-server was built without TLS");
            }
            throw e;
        }
    }

    private static Path pem(String label, byte[] content) {
        String text = "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content));
        return Project.write(Project.scratch().resolve("file.pem"), text.getBytes(StandardCharsets.US_ASCII));
    }
}
