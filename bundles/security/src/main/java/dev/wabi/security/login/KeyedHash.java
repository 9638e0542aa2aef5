package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** An HMAC, in lower-case hex, whose key is random and never leaves this object. */
public final class KeyedHash {
    private static final String ALGORITHM = "HmacSHA256";

    // Made on first use, as the JDK's cryptography is slow to load.
    private volatile @Nullable SecretKeySpec key;

    public String hash(String text) {
        try {
            SecretKeySpec known = key;
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(known != null ? known : firstKey());
            return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException(absent);
        }
    }

    private synchronized SecretKeySpec firstKey() {
        SecretKeySpec known = key;
        if (known == null) {
            byte[] bytes = new byte[32];
            new SecureRandom().nextBytes(bytes);
            known = new SecretKeySpec(bytes, ALGORITHM);
            key = known;
        }
        return known;
    }
}
