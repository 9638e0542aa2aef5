package dev.wabi.deployer.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of an XML file into text, whatever an editor did to them. Lines keep their numbers. */
final class XmlText {
    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("\\s*<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']\\s*([^\"'\\s]+)");
    private static final Pattern PADDED_DECLARATION = Pattern.compile("(\\s+)(<\\?xml\\s[^>]*>)");
    private static final int HEAD_BYTES = 1024;

    private XmlText() {}

    static String decode(byte[] bytes, Findings findings) throws DescriptorException {
        Charset marked = marked(bytes);
        Charset charset = marked != null ? marked : declared(bytes, findings);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length + 1);
        boolean malformed = charset.newDecoder().decode(in, out, true).isError();
        String text = out.flip().toString();
        if (malformed) {
            int line = 1 + (int) text.chars().filter(c -> c == '\n').count();
            boolean isDefault = charset.equals(UTF_8) || charset.equals(StandardCharsets.US_ASCII);
            if (marked != null || !isDefault || hasUtf8Letters(bytes)) {
                throw new DescriptorException(line, "the bytes are not valid " + charset + ", the file's encoding");
            }
            findings.warn(
                    line,
                    "the bytes are not valid %s, so the file is read as windows-1252; name its encoding in <?xml ... ?>"
                            .formatted(charset));
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        return unpadded(text, findings);
    }

    /** Such a file is damaged or mixed, and a code page would garble the rest of it. */
    private static boolean hasUtf8Letters(byte[] bytes) {
        return new String(bytes, UTF_8).chars().anyMatch(c -> c > 0x7F && c != 0xFFFD);
    }

    /** The encoding that the first bytes prove. It overrules a declaration, which editors do not keep up to date. */
    private static @Nullable Charset marked(byte[] bytes) {
        if (bytes.length < 4) {
            return null;
        }
        int head = ByteBuffer.wrap(bytes).getInt();
        if (head >>> 8 == 0xEFBBBF) {
            return UTF_8;
        }
        if (head == 0xFEFF || head == '<') {
            return Charset.forName("UTF-32BE");
        }
        if (head == 0xFFFE0000 || head == '<' << 24) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF || (bytes[0] == 0 && bytes[1] != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return head >>> 16 == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0) ? StandardCharsets.UTF_16LE : null;
    }

    private static Charset declared(byte[] bytes, Findings findings) throws DescriptorException {
        Matcher declaration =
                DECLARED_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1));
        if (!declaration.lookingAt()) {
            return UTF_8;
        }
        String name = declaration.group(1);
        Charset charset;
        try {
            charset = Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new DescriptorException(1, "the encoding '" + name + "' is unknown");
        }
        if (!new String("<?xml".getBytes(UTF_8), charset).equals("<?xml")) {
            findings.warn(1, "the file declares " + name + " but is not in it, and is read as UTF-8");
            return UTF_8;
        }
        return charset;
    }

    private static String unpadded(String text, Findings findings) {
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == '\uFEFF') {
            start++;
        }
        // NUL and Ctrl-Z are what old tools leave at the end of a file.
        while (end > start && text.charAt(end - 1) <= ' ') {
            end--;
        }
        String body = text.substring(start, end);
        Matcher padded = PADDED_DECLARATION.matcher(body);
        if (!padded.lookingAt()) {
            return body;
        }
        findings.warn(1, "white space stands before the XML declaration");
        return padded.group(2) + padded.group(1) + body.substring(padded.end());
    }

    /** Strips no-break spaces too, which come with text copied from a web page. */
    static String trim(CharSequence text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.subSequence(start, end).toString();
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || c == '\u00A0';
    }
}
