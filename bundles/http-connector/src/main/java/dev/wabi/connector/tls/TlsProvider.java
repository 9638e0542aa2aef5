package dev.wabi.connector.tls;

import dev.wabi.connector.config.TlsConfig;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslProvider;
import java.security.PrivateKey;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses between BoringSSL, which is faster, and the JDK's TLS, which runs everywhere. */
final class TlsProvider {
    private static final Logger LOG = LoggerFactory.getLogger(TlsProvider.class);
    private static final Set<String> BORINGSSL_KEYS = Set.of("RSA", "EC");

    private TlsProvider() {}

    /** Logs the choice. A context of BoringSSL must be released. */
    static SslProvider choose(TlsConfig config, PrivateKey key) {
        if (config.provider().equals("jdk")) {
            return jdk("tls.provider says so");
        }
        if (!config.clientCa().isEmpty()) {
            // BoringSSL would turn away clients with keys such as Ed25519.
            return jdk("tls.clientCa is set");
        }
        if (!BORINGSSL_KEYS.contains(key.getAlgorithm())) {
            return jdk("the key is of the type " + key.getAlgorithm());
        }
        if (!OpenSsl.isAvailable()) {
            return jdk("BoringSSL cannot be loaded here: " + OpenSsl.unavailabilityCause());
        }
        if (!BoringSslHandler.fitsNetty()) {
            return jdk("this version of Netty is not one that Wabi can use BoringSSL with");
        }
        LOG.info("TLS uses {}", OpenSsl.versionString());
        return SslProvider.OPENSSL_REFCNT;
    }

    private static SslProvider jdk(String reason) {
        LOG.info("TLS uses the JDK, since {}", reason);
        return SslProvider.JDK;
    }
}
