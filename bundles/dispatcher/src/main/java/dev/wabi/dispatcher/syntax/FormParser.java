package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Collects the parameters of query strings and {@code application/x-www-form-urlencoded} bodies, in order. */
public final class FormParser {
    private final Map<String, List<String>> values = new LinkedHashMap<>();
    private final int limit;
    private int count;

    public FormParser(int limit) {
        this.limit = limit;
    }

    /** Adds what a client sent: each character of {@code form} stands for one byte. */
    public FormParser addBytes(String form, Charset charset) {
        return add(form, part -> decodeBytes(part, charset));
    }

    /**
     * Adds the query of a dispatch, which an app wrote and which may hold any character.
     *
     * @param charset null if the request names none: then UTF-8, or else the ISO-8859-1 in which JSP escapes
     */
    public FormParser addText(String query, @Nullable Charset charset) {
        return add(
                query,
                part -> PercentCoding.decode(
                        part.replace('+', ' '),
                        bytes -> charset != null ? new String(bytes, charset) : utf8OrLatin1(bytes)));
    }

    /** Adds parameters that are already decoded. They do not count toward the limit. */
    public FormParser addAll(Map<String, String[]> parameters) {
        parameters.forEach((name, more) -> Collections.addAll(valuesOf(name), more));
        return this;
    }

    /** Adds a parameter from a body of another type. */
    public void addDecoded(String name, String value) {
        countOne();
        valuesOf(name).add(value);
    }

    public Map<String, String[]> toMap() {
        Map<String, String[]> parameters = new LinkedHashMap<>();
        values.forEach((name, all) -> parameters.put(name, all.toArray(new String[0])));
        return Collections.unmodifiableMap(parameters);
    }

    private FormParser add(String form, UnaryOperator<String> decoder) {
        int start = 0;
        while (start < form.length()) {
            int ampersand = form.indexOf('&', start);
            int end = ampersand < 0 ? form.length() : ampersand;
            if (end > start) {
                addPair(form.substring(start, end), decoder);
            }
            start = end + 1;
        }
        return this;
    }

    private void countOne() {
        if (++count > limit) {
            throw new RefusedException(400, "The request has more than " + limit + " parameters");
        }
    }

    private void addPair(String pair, UnaryOperator<String> decoder) {
        countOne();
        int equals = pair.indexOf('=');
        try {
            String name = decoder.apply(equals < 0 ? pair : pair.substring(0, equals));
            String value = equals < 0 ? "" : decoder.apply(pair.substring(equals + 1));
            if (!name.isEmpty()) {
                valuesOf(name).add(value);
            }
        } catch (IllegalArgumentException badEscape) {
            // As on Tomcat, one malformed parameter is left out and the others count.
        }
    }

    private List<String> valuesOf(String name) {
        return values.computeIfAbsent(name, absent -> new ArrayList<>(1));
    }

    /** Decodes all bytes together, since in charsets such as Shift_JIS a character is often only half escaped. */
    private static String decodeBytes(String part, Charset charset) {
        byte[] bytes = new byte[part.length()];
        int length = 0;
        int at = 0;
        while (at < part.length()) {
            char c = part.charAt(at);
            bytes[length++] = (byte) (c == '%' ? PercentCoding.escapedByte(part, at) : c == '+' ? ' ' : c);
            at += c == '%' ? 3 : 1;
        }
        return new String(bytes, 0, length, charset);
    }

    private static String utf8OrLatin1(byte[] bytes) {
        try {
            return PercentCoding.strictUtf8(bytes);
        } catch (IllegalArgumentException notUtf8) {
            return new String(bytes, ISO_8859_1);
        }
    }
}
