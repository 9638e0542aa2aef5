package dev.wabi.sessions.core;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Session ids: 128 random bits in hexadecimal. */
public final class SessionIds {
    private static final int BYTES = 16;
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private SessionIds() {}

    public static String next() {
        byte[] bits = new byte[BYTES];
        RANDOM.nextBytes(bits);
        return HEX.formatHex(bits);
    }

    /** Whether a client's text can be an id at all. */
    public static boolean isWellFormed(String text) {
        return text.length() == 2 * BYTES && text.chars().allMatch(HexFormat::isHexDigit);
    }
}
