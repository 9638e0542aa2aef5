package dev.wabi.connector.tls;

import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import io.netty.handler.codec.http2.Http2SecurityUtil;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolConfig.Protocol;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectedListenerFailureBehavior;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectorFailureBehavior;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SupportedCipherSuiteFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.CRC32;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a TLS context from the configured files. */
final class TlsFiles {
    private static final Logger LOG = LoggerFactory.getLogger(TlsFiles.class);

    private final TlsConfig config;
    private final Function<String, Path> paths;
    private final boolean http2;

    TlsFiles(TlsConfig config, Function<String, Path> paths, boolean http2) throws SetupException {
        if (config.certificate().isEmpty() == config.keyStore().isEmpty()) {
            throw new SetupException("TLS needs either tls.certificate or tls.keyStore");
        }
        if (config.requireClientCertificate() && config.clientCa().isEmpty()) {
            throw new SetupException("tls.requireClientCertificate needs tls.clientCa");
        }
        this.config = config;
        this.paths = paths;
        this.http2 = http2;
    }

    /** Differs when a file does. It goes by content, since tools swap links and keep times. */
    long fingerprint() {
        CRC32 sum = new CRC32();
        for (String name : List.of(config.certificate(), config.key(), config.keyStore(), config.clientCa())) {
            try {
                sum.update(name.isEmpty() ? new byte[0] : Files.readAllBytes(paths.apply(name)));
            } catch (IOException missing) {
                sum.update(0);
            }
        }
        return sum.getValue();
    }

    SslContext load() throws SetupException {
        Identity identity = identity();
        warnUnlessValid(identity.chain().get(0));
        SslContextBuilder builder = SslContextBuilder.forServer(identity.key(), identity.chain())
                .sslProvider(TlsProvider.choose(config, identity.key()))
                .protocols(config.minVersion().equals("1.3") ? List.of("TLSv1.3") : List.of("TLSv1.3", "TLSv1.2"))
                .ciphers(Http2SecurityUtil.CIPHERS, SupportedCipherSuiteFilter.INSTANCE)
                .applicationProtocolConfig(new ApplicationProtocolConfig(
                        Protocol.ALPN,
                        SelectorFailureBehavior.NO_ADVERTISE,
                        SelectedListenerFailureBehavior.ACCEPT,
                        http2 ? List.of("h2", "http/1.1") : List.of("http/1.1")));
        if (!config.clientCa().isEmpty()) {
            builder.trustManager(new Pem(paths.apply(config.clientCa())).certificates())
                    .clientAuth(config.requireClientCertificate() ? ClientAuth.REQUIRE : ClientAuth.OPTIONAL);
        }
        try {
            return builder.build();
        } catch (SSLException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new SetupException(identityFile() + " cannot be used for TLS: " + cause.getMessage(), e);
        }
    }

    private Identity identity() throws SetupException {
        if (!config.keyStore().isEmpty()) {
            return Identity.fromKeyStore(identityFile(), config.keyAlias(), config.password());
        }
        return Identity.fromPem(
                identityFile(), config.key().isEmpty() ? identityFile() : paths.apply(config.key()), config.password());
    }

    Path identityFile() {
        return paths.apply(config.keyStore().isEmpty() ? config.certificate() : config.keyStore());
    }

    /** No reason to refuse the start: the renewal may need the plain port. */
    private void warnUnlessValid(X509Certificate certificate) {
        try {
            certificate.checkValidity();
        } catch (CertificateException e) {
            LOG.warn(
                    "The certificate in {} is valid only from {} to {}",
                    identityFile(),
                    certificate.getNotBefore().toInstant(),
                    certificate.getNotAfter().toInstant());
        }
    }
}
