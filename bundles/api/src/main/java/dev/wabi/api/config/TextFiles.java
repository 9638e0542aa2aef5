package dev.wabi.api.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads text as operators really save it: with a byte-order mark, in UTF-16 or a legacy code page, with CRLF. */
public final class TextFiles {
    private static final int MAX_BYTES = 16 << 20;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private TextFiles() {}

    /**
     * One entry of a properties file.
     *
     * @param line where the entry starts, counted from 1
     */
    public record Property(String key, String value, int line) {}

    /** The file's text, as {@link #decode} gives it. */
    public static String read(Path file) throws IOException {
        return decode(bytesOf(file));
    }

    private static byte[] bytesOf(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException(file + " is larger than " + (MAX_BYTES >> 20) + " MB");
            }
            return bytes;
        }
    }

    /**
     * Decodes by the byte-order mark; without one, as UTF-16 or UTF-8 if the bytes look so, and else as Windows-1252.
     * The result has no byte-order mark, and its lines end in {@code \n}.
     */
    public static String decode(byte[] bytes) {
        String text = new String(bytes, charsetOf(bytes));
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /**
     * The entries of a properties file in their order, repeated keys included. The syntax is that of
     * {@link java.util.Properties}, but white space after a value is dropped as it is before one, unless it is escaped.
     *
     * @throws IOException with the file and line, if the text is malformed or only partly UTF-8
     */
    public static List<Property> properties(Path file) throws IOException {
        byte[] bytes = bytesOf(file);
        String utf8 = new String(bytes, UTF_8);
        // A code page would garble the part that is UTF-8.
        if (charsetOf(bytes).equals(WINDOWS_1252) && utf8.chars().anyMatch(c -> c > 0x7F && c != 0xFFFD)) {
            long line = utf8.substring(0, utf8.indexOf(0xFFFD) + 1).lines().count();
            throw new IOException(file + ":" + line + ": this line is not UTF-8, unlike other text; save it as UTF-8");
        }
        return new PropertiesParser(file.toString()).parse(decode(bytes));
    }

    private static Charset charsetOf(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
            return UTF_8;
        } else if (startsWith(bytes, 0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        } else if (startsWith(bytes, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16BE;
        }
        // No other encoding has zero bytes in text, and in UTF-16 they are the high halves of ASCII characters.
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (bytes.length % 2 == 0 && zeros[0] + zeros[1] > bytes.length / 16) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return isUtf8(bytes) ? UTF_8 : WINDOWS_1252;
    }

    private static boolean isUtf8(byte[] bytes) {
        return !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), true)
                .isError();
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }
}
