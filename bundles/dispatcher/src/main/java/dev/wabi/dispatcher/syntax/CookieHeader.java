package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import javax.servlet.http.Cookie;
import org.jspecify.annotations.Nullable;

/** Reads the Cookie header: RFC 6265, and the {@code $} attributes of RFC 2109 that the 2.4 API exposes. */
public final class CookieHeader {
    private CookieHeader() {}

    /** Cookies whose names the Servlet API does not allow are left out. */
    public static List<Cookie> parse(List<String> headers) {
        List<Cookie> cookies = new ArrayList<>();
        for (String header : headers) {
            forEachPair(header, new Collector(cookies));
        }
        return cookies;
    }

    /** The values sent under one name, without the cost of Cookie objects. */
    public static List<String> valuesOf(String wanted, List<String> headers) {
        List<String> values = new ArrayList<>(1);
        for (String header : headers) {
            forEachPair(header, (name, value) -> {
                if (name.equals(wanted) && !value.isEmpty()) {
                    values.add(fromUtf8(value));
                }
            });
        }
        return values;
    }

    /** A semicolon always ends a pair, as in browsers, so an open quote in one cookie cannot swallow the next. */
    private static void forEachPair(String header, BiConsumer<String, String> action) {
        for (String pair : header.split(header.startsWith("$Version") ? "[;,](?=\\s*[^\\s\",;=]+=)|;" : ";", -1)) {
            int equals = pair.indexOf('=');
            String name = (equals < 0 ? pair : pair.substring(0, equals)).strip();
            if (!name.isEmpty()) {
                action.accept(
                        name,
                        equals < 0 ? "" : unquote(pair.substring(equals + 1).strip()));
            }
        }
    }

    private static String unquote(String value) {
        if (value.length() < 2 || !value.startsWith("\"") || !value.endsWith("\"")) {
            return value;
        }
        return value.substring(1, value.length() - 1).replaceAll("\\\\(.)", "$1");
    }

    /** A header's characters are its bytes. Those that are no UTF-8 stay ISO-8859-1, in which old apps wrote them. */
    private static String fromUtf8(String value) {
        if (value.chars().allMatch(c -> c < 0x80)) {
            return value;
        }
        try {
            return PercentCoding.strictUtf8(value.getBytes(ISO_8859_1));
        } catch (IllegalArgumentException notUtf8) {
            return value;
        }
    }

    private static final class Collector implements BiConsumer<String, String> {
        private final List<Cookie> cookies;
        private int version;
        private @Nullable Cookie last;

        Collector(List<Cookie> cookies) {
            this.cookies = cookies;
        }

        @Override
        public void accept(String name, String value) {
            if (name.equalsIgnoreCase("$Version")) {
                version = value.equals("1") ? 1 : 0;
            } else if (last != null && name.equalsIgnoreCase("$Path")) {
                last.setPath(value);
            } else if (last != null && name.equalsIgnoreCase("$Domain")) {
                last.setDomain(value);
            } else {
                add(name, value);
            }
        }

        private void add(String name, String value) {
            try {
                last = new Cookie(name, fromUtf8(value));
                last.setVersion(version);
                cookies.add(last);
            } catch (IllegalArgumentException reservedName) {
                last = null;
            }
        }
    }
}
