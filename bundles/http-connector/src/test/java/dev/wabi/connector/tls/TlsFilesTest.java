package dev.wabi.connector.tls;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.connector.Settings;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsFilesTest {
    private static final Map<String, KeyPair> KEYS = Map.of("RSA", newKeys("RSA"), "EC", newKeys("EC"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"RSA", "EC"})
    void readsAKeyInEachForm(String algorithm) throws Exception {
        KeyPair keys = KEYS.get(algorithm);
        Path certificate = write("cert.pem", certificate(keys));
        String bare = pem(keys.getPrivate());
        assertThat(bare).contains("BEGIN " + algorithm + " PRIVATE KEY");

        for (String form : List.of(bare, pkcs8(keys), encrypted(keys))) {
            assertThat(Identity.fromPem(certificate, write("key.pem", form), "secret")
                            .key())
                    .isEqualTo(keys.getPrivate());
        }
    }

    @Test
    void readsOneFileWithCommentsAsWindowsSavesIt() throws Exception {
        KeyPair keys = KEYS.get("EC");
        String text = "Bag Attributes\n" + pkcs8(keys) + "\n# Zertifikat für uns\n" + certificate(keys)
                + certificate(KEYS.get("RSA"));
        Path both = Files.writeString(folder.resolve("both.pem"), text.replaceAll("\\R", " \r\n"), UTF_16);

        assertThat(Identity.fromPem(both, both, "").chain()).hasSize(2);
    }

    @Test
    void namesTheFileAndTheCause() throws Exception {
        KeyPair keys = KEYS.get("EC");
        write("cert.pem", certificate(keys));
        write("cut.pem", certificate(keys).replaceFirst("(?m)^MII.*\\R", ""));
        write("other.pem", pkcs8(newKeys("EC")));
        write("rsa.pem", pkcs8(KEYS.get("RSA")));
        write("locked.pem", encrypted(keys));
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        X509Certificate[] chain =
                new Pem(folder.resolve("cert.pem")).certificates().toArray(X509Certificate[]::new);
        store.setKeyEntry("one", keys.getPrivate(), "secret".toCharArray(), chain);
        store.setKeyEntry("two", keys.getPrivate(), "secret".toCharArray(), chain);
        try (OutputStream out = Files.newOutputStream(folder.resolve("keys.p12"))) {
            store.store(out, "secret".toCharArray());
        }

        assertRefused(Map.of(), "either tls.certificate or tls.keyStore");
        assertRefused(Map.of("certificate", "none.pem"), "none.pem: there is no such file");
        assertRefused(Map.of("certificate", "other.pem"), "other.pem holds no certificate");
        assertRefused(Map.of("certificate", "cut.pem"), "cut.pem: certificate 1 is damaged");
        assertRefused(Map.of("certificate", "cert.pem"), "cert.pem holds no private key");
        assertRefused(Map.of("certificate", "cert.pem", "key", "other.pem"), "other.pem does not belong to");
        assertRefused(Map.of("certificate", "cert.pem", "key", "rsa.pem"), "is not the EC key of the certificate");
        assertRefused(Map.of("certificate", "cert.pem", "key", "locked.pem"), "tls.password is not set");
        assertRefused(
                Map.of("certificate", "cert.pem", "key", "locked.pem", "password", "x"),
                "cannot be opened with tls.password");
        assertRefused(Map.of("certificate", "cert.pem", "requireClientCertificate", true), "needs tls.clientCa");
        assertRefused(Map.of("keyStore", "cert.pem"), "cert.pem is not a PKCS12 key store");
        assertRefused(Map.of("keyStore", "keys.p12", "password", "x"), "cannot be opened with tls.password");
        assertRefused(Map.of("keyStore", "keys.p12", "password", "secret"), "name one in tls.keyAlias");
        assertThat(load(Map.of("keyStore", "keys.p12", "password", "secret", "keyAlias", "two"))
                        .isServer())
                .isTrue();
    }

    private void assertRefused(Map<String, ?> settings, String message) {
        assertThatThrownBy(() -> load(settings))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(message);
    }

    private SslContext load(Map<String, ?> settings) throws SetupException {
        return new TlsFiles(Settings.of(TlsConfig.class, settings), folder::resolve, true).load();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static KeyPair newKeys(String algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
            generator.initialize(algorithm.equals("RSA") ? 2048 : 256);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static String certificate(KeyPair keys) throws Exception {
        X500Name name = new X500Name("CN=test");
        String algorithm = keys.getPublic().getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
        return pem(new JcaX509v3CertificateBuilder(
                        name, BigInteger.ONE, new Date(0), new Date(1L << 42), name, keys.getPublic())
                .build(new JcaContentSignerBuilder(algorithm).build(keys.getPrivate())));
    }

    private static String pkcs8(KeyPair keys) throws IOException {
        return pem(new JcaPKCS8Generator(keys.getPrivate(), null));
    }

    /** As OpenSSL does by default. */
    private static String encrypted(KeyPair keys) throws Exception {
        return pem(new JcaPKCS8Generator(
                keys.getPrivate(),
                new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                        .setProvider(new BouncyCastleProvider())
                        .setPRF(PKCS8Generator.PRF_HMACSHA256)
                        .setPassword("secret".toCharArray())
                        .build()));
    }

    private static String pem(Object content) throws IOException {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(content);
        }
        return text.toString();
    }
}
