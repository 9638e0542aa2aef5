package dev.wabi.security.realm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A salted, slow hash, written as {@code pbkdf2-sha256 ITERATIONS SALT HASH} with the last two in Base64. */
record PasswordHash(int iterations, String salt, String hash) {
    private static final Pattern FORM =
            Pattern.compile("pbkdf2-sha256\\s+([1-9]\\d{0,7})\\s+([A-Za-z0-9+/]{22})\\s+([A-Za-z0-9+/]{43})");

    static PasswordHash of(String password, int iterations) {
        String salt = encode(randomBytes(16));
        return new PasswordHash(iterations, salt, derive(password, salt, iterations));
    }

    /** One that costs as much to check as a real one, and that no password has. */
    static PasswordHash decoy(int iterations) {
        return new PasswordHash(iterations, "A".repeat(22), "");
    }

    static PasswordHash parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("the password is not a hash as web:adduser writes it");
        }
        return new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3));
    }

    static byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        new SecureRandom().nextBytes(bytes);
        return bytes;
    }

    boolean matches(String password) {
        return MessageDigest.isEqual(derive(password, salt, iterations).getBytes(UTF_8), hash.getBytes(UTF_8));
    }

    String format() {
        return "pbkdf2-sha256 " + iterations + " " + salt + " " + hash;
    }

    /** Keyboards differ in how they compose an accented letter, hence the normal form (RFC 8265). */
    private static String derive(String password, String salt, int iterations) {
        char[] normal = Normalizer.normalize(password, Normalizer.Form.NFC).toCharArray();
        try {
            return encode(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(normal, Base64.getDecoder().decode(salt), iterations, 256))
                    .getEncoded());
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException(absent);
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getEncoder().withoutPadding().encodeToString(bytes);
    }
}
