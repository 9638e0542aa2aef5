package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import javax.servlet.http.Cookie;

/** Writes the value of a Set-Cookie header. */
public final class SetCookieHeader {
    /** Not zero, which some clients take for no date at all. */
    private static final long LONG_AGO_MILLIS = 10_000;

    private SetCookieHeader() {}

    /** @throws IllegalArgumentException if a part holds a character that would end it early */
    public static String format(Cookie cookie) {
        StringBuilder header = new StringBuilder(cookie.getName()).append('=');
        if (cookie.getValue() != null) {
            header.append(quoteIfNeeded(checked(cookie, "value", asUtf8(cookie.getValue()))));
        }
        if (cookie.getVersion() > 0) {
            header.append("; Version=").append(cookie.getVersion());
            if (cookie.getComment() != null) {
                header.append("; Comment=")
                        .append(quoteIfNeeded(checked(
                                cookie, "comment", asUtf8(cookie.getComment().replace(';', ',')))));
            }
        }
        header.append(lifetime(cookie.getMaxAge(), cookie.getVersion()));
        if (cookie.getDomain() != null && !cookie.getDomain().isEmpty()) {
            header.append("; Domain=").append(checked(cookie, "domain", cookie.getDomain()));
        }
        if (cookie.getPath() != null && !cookie.getPath().isEmpty()) {
            header.append("; Path=").append(checked(cookie, "path", cookie.getPath()));
        }
        return (cookie.getSecure() ? header.append("; Secure") : header).toString();
    }

    /** The attributes Max-Age and Expires; none for a negative age. Version 0 has Netscape's form of the date. */
    public static String lifetime(int maxAge, int version) {
        if (maxAge < 0) {
            return "";
        }
        long expires = maxAge == 0 ? LONG_AGO_MILLIS : System.currentTimeMillis() + maxAge * 1000L;
        return "; Max-Age=" + maxAge + "; Expires="
                + (version == 0 ? HttpDates.formatNetscape(expires) : HttpDates.format(expires));
    }

    /** A header's characters are its bytes. */
    private static String asUtf8(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    private static String checked(Cookie cookie, String part, String text) {
        if (text.chars().anyMatch(c -> c == ';' || c < ' ' || c == 0x7f || c > 0xff)) {
            throw new IllegalArgumentException("The " + part + " of cookie " + cookie.getName()
                    + " holds a semicolon, a control character or a character beyond ISO-8859-1");
        }
        return text;
    }

    private static String quoteIfNeeded(String value) {
        boolean quoted = value.length() >= 2 && value.startsWith("\"") && value.indexOf('"', 1) == value.length() - 1;
        if (quoted || value.chars().noneMatch(c -> c == ' ' || c == ',' || c == '"' || c == '\\')) {
            return value;
        }
        return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
