package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A client's answer to a DIGEST challenge with {@code qop=auth} (RFC 7616, section 3.4). */
record DigestAnswer(
        DigestAlgorithm algorithm,
        String user,
        String realm,
        String nonce,
        String uri,
        String nc,
        String cnonce,
        String response) {
    private static final List<String> REQUIRED = List.of("realm", "nonce", "uri", "nc", "cnonce", "response");
    private static final Pattern COUNT = Pattern.compile("\\p{XDigit}{8}");
    private static final Pattern ORIGIN = Pattern.compile("^https?://[^/]*");

    /** Null if the text is malformed, or uses what is never offered. */
    static @Nullable DigestAnswer parse(String text) {
        Map<String, String> sent = Credentials.parameters(text);
        List<String> values =
                REQUIRED.stream().map(name -> sent.getOrDefault(name, "")).toList();
        DigestAlgorithm algorithm =
                DigestAlgorithm.named(sent.getOrDefault("algorithm", "MD5")).orElse(null);
        String user = user(sent);
        if (algorithm == null
                || user.isEmpty()
                || values.contains("")
                || !"auth".equals(sent.get("qop"))
                || !COUNT.matcher(values.get(3)).matches()) {
            return null;
        }
        return new DigestAnswer(
                algorithm,
                user,
                Credentials.redecode(values.get(0)),
                values.get(1),
                values.get(2),
                values.get(3),
                values.get(4),
                values.get(5));
    }

    /** Empty if the name is missing, hashed, or given in both forms. */
    private static String user(Map<String, String> sent) {
        String plain = sent.get("username");
        String extended = sent.get("username*");
        if ("true".equalsIgnoreCase(sent.get("userhash"))) {
            return "";
        }
        if (plain != null) {
            return extended == null ? Credentials.redecode(plain) : "";
        }
        return extended == null ? "" : Credentials.extendedValue(extended);
    }

    long count() {
        return Long.parseLong(nc, 16);
    }

    /** Whether it was made for a request with this path and query, and not taken from another. */
    boolean isFor(String target) {
        return ORIGIN.matcher(uri).replaceFirst("").equals(target);
    }

    boolean proves(String secret, String method) {
        String expected = hash(String.join(":", secret, nonce, nc, cnonce, "auth", hash(method + ":" + uri)));
        return MessageDigest.isEqual(
                expected.getBytes(ISO_8859_1), response.toLowerCase(Locale.ROOT).getBytes(ISO_8859_1));
    }

    private String hash(String headerText) {
        return algorithm.hash(headerText.getBytes(ISO_8859_1));
    }
}
