package dev.wabi.sessions.redis;

import dev.wabi.api.config.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Whom to trust, and which certificate to show. */
final class RedisTls {
    private RedisTls() {}

    static SSLSocketFactory sockets(@Nullable Path caFile, @Nullable Path keyStoreFile, String password)
            throws BadSetting {
        try {
            if (caFile == null && keyStoreFile == null) {
                return SSLContext.getDefault().getSocketFactory();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    keyStoreFile == null ? null : keys(keyStoreFile, password.toCharArray()),
                    caFile == null ? null : trust(caFile),
                    null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException e) {
            throw new BadSetting("TLS to Redis cannot be set up: " + e);
        }
    }

    private static TrustManager[] trust(Path file) throws BadSetting {
        try {
            KeyStore trusted = KeyStore.getInstance("PKCS12");
            trusted.load(null, null);
            InputStream pem = new ByteArrayInputStream(TextFiles.read(file).getBytes(StandardCharsets.UTF_8));
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                trusted.setCertificateEntry("ca" + trusted.size(), certificate);
            }
            if (trusted.size() == 0) {
                throw new BadSetting("sessions.redis.caFile: " + file + " holds no certificate");
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(trusted);
            return factory.getTrustManagers();
        } catch (IOException | GeneralSecurityException e) {
            throw new BadSetting("sessions.redis.caFile: " + file + " cannot be read as PEM certificates: " + e);
        }
    }

    private static KeyManager[] keys(Path file, char[] password) throws BadSetting {
        try {
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(KeyStore.getInstance(file.toFile(), password), password);
            return factory.getKeyManagers();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new BadSetting("sessions.redis.keyStoreFile: " + file + " cannot be opened: " + e.getMessage());
        }
    }
}
