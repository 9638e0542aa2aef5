package dev.wabi.itests.connector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Unchecked;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A key and its self-signed certificate for 127.0.0.1, made by the JDK's keytool. */
record Credentials(Path keyStore) {
    static final String PASSWORD = "changeit";
    static final Credentials SERVER = create("server");
    static final Credentials CLIENT = create("client");

    static Credentials create(String name) {
        Path file = Project.scratch().resolve(name + ".p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Outcome outcome = new Child(new ProcessBuilder(
                        keytool,
                        "-J-XX:TieredStopAtLevel=1",
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "key",
                        "-dname",
                        "CN=" + name,
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-storepass",
                        PASSWORD,
                        "-keystore",
                        file.toString()))
                .awaitExit();
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return new Credentials(file);
    }

    String certificatePem() {
        return pem(
                "CERTIFICATE", Unchecked.get(() -> load().getCertificate("key").getEncoded()));
    }

    String keyPem() {
        return pem(
                "PRIVATE KEY",
                Unchecked.get(() -> load().getKey("key", PASSWORD.toCharArray()).getEncoded()));
    }

    /** For a client that trusts this certificate alone, and shows its own unless that is null. */
    SSLContext trustedBy(Credentials client) {
        return Unchecked.get(() -> {
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(load());
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(client == null ? null : client.load(), PASSWORD.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        });
    }

    private KeyStore load() throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(keyStore.toFile(), PASSWORD.toCharArray());
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(der));
    }
}
