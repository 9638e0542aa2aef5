package dev.wabi.dispatcher.request;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** The request attributes that describe a TLS connection (SRV.4.7). */
final class TlsAttributes {
    private static final Pattern AES_BITS = Pattern.compile("_(?:AES|ARIA|CAMELLIA)_(\\d+)_");

    private TlsAttributes() {}

    static void addTo(Map<String, Object> attributes, SSLSession tls) {
        String suite = tls.getCipherSuite();
        attributes.put("javax.servlet.request.cipher_suite", suite);
        attributes.put("javax.servlet.request.ssl_session_id", HexFormat.of().formatHex(tls.getId()));
        Matcher bits = AES_BITS.matcher(suite);
        if (bits.find() || suite.contains("CHACHA20")) {
            attributes.put(
                    "javax.servlet.request.key_size",
                    suite.contains("CHACHA20") ? 256 : Integer.parseInt(bits.group(1)));
        }
        try {
            attributes.put(
                    "javax.servlet.request.X509Certificate",
                    Arrays.stream(tls.getPeerCertificates())
                            .map(X509Certificate.class::cast)
                            .toArray(X509Certificate[]::new));
        } catch (SSLPeerUnverifiedException noCertificate) {
            // The client showed none, so the attribute is absent.
        }
    }
}
