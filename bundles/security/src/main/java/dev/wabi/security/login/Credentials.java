package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The grammar of the Authorization and WWW-Authenticate headers (RFC 9110, section 11). */
final class Credentials {
    private static final Pattern NAME = Pattern.compile("[ \\t,]*+([\\w!#$%&'*+.^`|~-]++)[ \\t]*+=[ \\t]*+");
    private static final Pattern EXTENDED = Pattern.compile("(?i)UTF-8'[a-z0-9-]*'(.*)");

    private Credentials() {}

    /** What follows the scheme; null if there is no header, or it is of another scheme. */
    static @Nullable String after(String scheme, @Nullable String header) {
        return header != null && header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1)
                ? header.substring(scheme.length()).strip()
                : null;
    }

    /** The name and the password of BASIC, or nothing if the text is malformed. */
    static List<String> basic(String encoded) {
        String text;
        try {
            text = redecode(new String(Base64.getDecoder().decode(encoded), ISO_8859_1));
        } catch (IllegalArgumentException notBase64) {
            return List.of();
        }
        int colon = text.indexOf(':');
        return colon < 0 ? List.of() : List.of(text.substring(0, colon), text.substring(colon + 1));
    }

    /** By lower-case name; empty if the text is malformed or repeats a name. */
    static Map<String, String> parameters(String text) {
        Map<String, String> found = new HashMap<>();
        Matcher name = NAME.matcher(text);
        int at = 0;
        while (name.region(at, text.length()).lookingAt()) {
            StringBuilder value = new StringBuilder();
            at = readValue(text, name.end(), value);
            if (at < 0 || found.put(name.group(1).toLowerCase(Locale.ROOT), value.toString()) != null) {
                return Map.of();
            }
        }
        return text.substring(at).replace(',', ' ').isBlank() ? found : Map.of();
    }

    static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The text of {@code UTF-8''J%C3%A4son} (RFC 8187); empty if it is malformed. */
    static String extendedValue(String encoded) {
        Matcher parts = EXTENDED.matcher(encoded);
        try {
            return parts.matches() ? URLDecoder.decode(parts.group(1).replace("+", "%2B"), UTF_8) : "";
        } catch (IllegalArgumentException badEscape) {
            return "";
        }
    }

    /** The bytes of UTF-8, one in each character, which is how a header carries them. */
    static String asUtf8Bytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    /** Text that was read as ISO-8859-1, read as UTF-8 instead if it is that. */
    static String redecode(String latin1) {
        String utf8 = new String(latin1.getBytes(ISO_8859_1), UTF_8);
        return asUtf8Bytes(utf8).equals(latin1) ? utf8 : latin1;
    }

    /** Returns the index after the value, or -1 if its closing quote is missing. */
    private static int readValue(String text, int start, StringBuilder value) {
        int at = start;
        if (!text.startsWith("\"", at)) {
            while (at < text.length() && ", \t".indexOf(text.charAt(at)) < 0) {
                value.append(text.charAt(at++));
            }
            return at;
        }
        for (at++; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next == '"') {
                return at + 1;
            }
            value.append(next == '\\' && at + 1 < text.length() ? text.charAt(++at) : next);
        }
        return -1;
    }
}
