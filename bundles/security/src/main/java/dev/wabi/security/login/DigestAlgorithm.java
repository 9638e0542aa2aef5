package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;

/** The hash functions of DIGEST (RFC 7616, section 3.2). */
public enum DigestAlgorithm {
    MD5("MD5"),
    SHA_256("SHA-256");

    private final String token;

    DigestAlgorithm(String token) {
        this.token = token;
    }

    public static Optional<DigestAlgorithm> named(String token) {
        return Stream.of(values())
                .filter(known -> known.token.equalsIgnoreCase(token))
                .findFirst();
    }

    /** Its name in headers, and in the JDK. */
    public String token() {
        return token;
    }

    /** What the server keeps of a password: H(A1) of section 3.4.2. */
    public String secret(String user, String realmName, String password) {
        return hash(String.join(":", user, realmName, password).getBytes(UTF_8));
    }

    String hash(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance(token).digest(bytes));
        } catch (NoSuchAlgorithmException absent) {
            throw new IllegalStateException(absent);
        }
    }
}
