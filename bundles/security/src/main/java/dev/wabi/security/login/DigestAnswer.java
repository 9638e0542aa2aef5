package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A client's answer to a DIGEST challenge with {@code qop=auth} and MD5 (RFC 2617, section 3.2.2). */
record DigestAnswer(String user, String realm, String nonce, String uri, String nc, String cnonce, String response) {
    private static final List<String> REQUIRED =
            List.of("username", "realm", "nonce", "uri", "nc", "cnonce", "response");
    private static final Pattern COUNT = Pattern.compile("\\p{XDigit}{8}");
    private static final Pattern ORIGIN = Pattern.compile("^https?://[^/]*");

    /** Null if the text is malformed, or uses what was not offered. */
    static @Nullable DigestAnswer parse(String text) {
        Map<String, String> sent = Credentials.parameters(text);
        List<String> values =
                REQUIRED.stream().map(name -> sent.getOrDefault(name, "")).toList();
        if (values.contains("")
                || !"auth".equals(sent.get("qop"))
                || !sent.getOrDefault("algorithm", "MD5").equalsIgnoreCase("MD5")
                || !COUNT.matcher(values.get(4)).matches()) {
            return null;
        }
        return new DigestAnswer(
                Credentials.redecode(values.get(0)),
                values.get(1),
                values.get(2),
                values.get(3),
                values.get(4),
                values.get(5),
                values.get(6));
    }

    long count() {
        return Long.parseLong(nc, 16);
    }

    /** Whether it was made for a request with this path and query, and not taken from another. */
    boolean isFor(String target) {
        return ORIGIN.matcher(uri).replaceFirst("").equals(target);
    }

    boolean proves(String secret, String method) {
        String expected = md5(String.join(":", secret, nonce, nc, cnonce, "auth", md5(method + ":" + uri)));
        return MessageDigest.isEqual(
                expected.getBytes(ISO_8859_1), response.toLowerCase(Locale.ROOT).getBytes(ISO_8859_1));
    }

    private static String md5(String headerText) {
        return Hashes.md5(headerText.getBytes(ISO_8859_1));
    }
}
