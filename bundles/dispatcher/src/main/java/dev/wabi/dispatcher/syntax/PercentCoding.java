package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.function.Function;

/** The {@code %XX} escapes of URLs. */
public final class PercentCoding {
    private static final String PLAIN_IN_PATH = "/-._~!$&'()*+,=:@";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentCoding() {}

    /**
     * Replaces each run of escapes by the text that {@code charset} makes of its bytes.
     *
     * @throws IllegalArgumentException for an escape that is cut short or not hexadecimal
     */
    static String decode(String text, Function<byte[], String> charset) {
        StringBuilder decoded = new StringBuilder(text.length());
        int at = 0;
        while (at < text.length()) {
            if (text.charAt(at) != '%') {
                decoded.append(text.charAt(at++));
                continue;
            }
            ByteArrayOutputStream run = new ByteArrayOutputStream();
            for (; at < text.length() && text.charAt(at) == '%'; at += 3) {
                run.write(escapedByte(text, at));
            }
            decoded.append(charset.apply(run.toByteArray()));
        }
        return decoded.toString();
    }

    static int escapedByte(String text, int percent) {
        if (percent + 2 >= text.length()
                || !HexFormat.isHexDigit(text.charAt(percent + 1))
                || !HexFormat.isHexDigit(text.charAt(percent + 2))) {
            throw new IllegalArgumentException("A % is not followed by two hexadecimal digits");
        }
        return HexFormat.fromHexDigits(text, percent + 1, percent + 3);
    }

    static String strictUtf8(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("The escapes are not UTF-8", malformed);
        }
    }

    /** Spells a decoded path so that it can stand in a URL. */
    public static String encodePath(String path) {
        StringBuilder encoded = new StringBuilder(path.length());
        for (byte b : path.getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || PLAIN_IN_PATH.indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }
}
