package dev.wabi.connector.exchange;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;

/** What may go into a response's head, in any version of HTTP. */
public final class HeaderRules {
    /** RFC 7230 4.1.2: what a recipient needs before the body must not come after it. */
    private static final Set<String> NOT_TRAILERS = Set.of(
            "age",
            "authorization",
            "cache-control",
            "content-encoding",
            "content-range",
            "content-type",
            "cookie",
            "date",
            "expires",
            "host",
            "keep-alive",
            "location",
            "proxy-authenticate",
            "proxy-connection",
            "retry-after",
            "set-cookie",
            "te",
            "trailer",
            "upgrade",
            "vary",
            "warning",
            "www-authenticate");

    private static volatile Stamp stamp = new Stamp(0, "");

    private HeaderRules() {}

    private record Stamp(long second, String text) {}

    /** The value for the Date header, formatted once a second. */
    public static String date() {
        long second = System.currentTimeMillis() / 1000;
        Stamp known = stamp;
        if (known.second() != second) {
            known = new Stamp(second, format(second));
            stamp = known;
        }
        return known.text();
    }

    /** RFC 9110 5.6.7. The JDK's formatters and Netty's would first load the data of all locales. */
    static String format(long epochSecond) {
        LocalDateTime time = LocalDateTime.ofEpochSecond(epochSecond, 0, ZoneOffset.UTC);
        return abbreviate(time.getDayOfWeek()) + ", " + twoDigits(time.getDayOfMonth()) + ' '
                + abbreviate(time.getMonth()) + ' ' + time.getYear() + ' ' + twoDigits(time.getHour()) + ':'
                + twoDigits(time.getMinute()) + ':' + twoDigits(time.getSecond()) + " GMT";
    }

    private static String abbreviate(Enum<?> dayOrMonth) {
        return dayOrMonth.name().charAt(0) + dayOrMonth.name().substring(1, 3).toLowerCase(Locale.ROOT);
    }

    private static String twoDigits(int number) {
        return (number < 10 ? "0" : "") + number;
    }

    /** False for a name that is no token, and for the headers that frame the message, which are the connector's. */
    public static boolean passes(String name) {
        return !name.isEmpty()
                && isToken(name)
                && !name.equalsIgnoreCase("Content-Length")
                && !name.equalsIgnoreCase("Transfer-Encoding")
                && !name.equalsIgnoreCase("Connection");
    }

    static boolean passesAsTrailer(String name) {
        return passes(name) && !NOT_TRAILERS.contains(name.toLowerCase(Locale.ROOT));
    }

    /** The byte for a character of a value. A control could end the line; Latin-1 is all that a header can carry. */
    public static byte encode(char c) {
        if (c > 0xff) {
            return '?';
        }
        return (c < ' ' && c != '\t') || c == 0x7f ? (byte) ' ' : (byte) c;
    }

    /** RFC 9110 5.6.2. */
    public static boolean isTokenChar(int c) {
        int letter = c | 0x20;
        return (letter >= 'a' && letter <= 'z')
                || c == '-'
                || (c >= '0' && c <= '9')
                || "!#$%&'*+.^_`|~".indexOf(c) >= 0;
    }

    public static boolean isToken(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isTokenChar(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
