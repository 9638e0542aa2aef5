package dev.wabi.dispatcher.request;

import java.security.SecureRandom;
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
    private static final String MADE_UP_ID = TlsAttributes.class.getName();
    private static final int ID_BYTES = 32;
    private static final SecureRandom RANDOM = new SecureRandom();

    private TlsAttributes() {}

    static void addTo(Map<String, Object> attributes, SSLSession tls) {
        String suite = tls.getCipherSuite();
        attributes.put("javax.servlet.request.cipher_suite", suite);
        attributes.put("javax.servlet.request.ssl_session_id", idOf(tls));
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

    /** BoringSSL leaves a session of TLS 1.3 without an id. Apps tell visitors apart by it, so it gets one here. */
    private static String idOf(SSLSession tls) {
        byte[] id = tls.getId();
        if (id.length > 0) {
            return HexFormat.of().formatHex(id);
        }
        synchronized (tls) {
            if (tls.getValue(MADE_UP_ID) instanceof String known) {
                return known;
            }
            id = new byte[ID_BYTES];
            RANDOM.nextBytes(id);
            String madeUp = HexFormat.of().formatHex(id);
            tls.putValue(MADE_UP_ID, madeUp);
            return madeUp;
        }
    }
}
