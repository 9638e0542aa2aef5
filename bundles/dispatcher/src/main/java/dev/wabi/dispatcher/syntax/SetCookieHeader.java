package dev.wabi.dispatcher.syntax;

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
            header.append(quoteIfNeeded(checked(cookie, "value", cookie.getValue())));
        }
        if (cookie.getVersion() > 0) {
            header.append("; Version=").append(cookie.getVersion());
            if (cookie.getComment() != null) {
                header.append("; Comment=")
                        .append(quoteIfNeeded(
                                checked(cookie, "comment", cookie.getComment().replace(';', ','))));
            }
        }
        int maxAge = cookie.getMaxAge();
        if (maxAge >= 0) {
            long expires = maxAge == 0 ? LONG_AGO_MILLIS : System.currentTimeMillis() + maxAge * 1000L;
            header.append("; Max-Age=").append(maxAge).append("; Expires=").append(HttpDates.format(expires));
        }
        if (cookie.getDomain() != null && !cookie.getDomain().isEmpty()) {
            header.append("; Domain=").append(checked(cookie, "domain", cookie.getDomain()));
        }
        if (cookie.getPath() != null && !cookie.getPath().isEmpty()) {
            header.append("; Path=").append(checked(cookie, "path", cookie.getPath()));
        }
        return (cookie.getSecure() ? header.append("; Secure") : header).toString();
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
