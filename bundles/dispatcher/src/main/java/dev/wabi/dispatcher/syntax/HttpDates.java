package dev.wabi.dispatcher.syntax;

import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.TimeZone;

/** The dates of RFC 9110, 5.6.7. */
public final class HttpDates {
    private static final DateTimeFormatter FIXED = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter NETSCAPE = DateTimeFormatter.ofPattern(
                    "EEE, dd-MMM-uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);
    private static final List<String> ACCEPTED =
            List.of("EEE, dd MMM yyyy HH:mm:ss zzz", "EEE, dd-MMM-yy HH:mm:ss zzz", "EEE MMM d HH:mm:ss yyyy");

    private HttpDates() {}

    public static String format(long epochMillis) {
        return FIXED.format(Instant.ofEpochMilli(epochMillis));
    }

    static String formatNetscape(long epochMillis) {
        return NETSCAPE.format(Instant.ofEpochMilli(epochMillis));
    }

    /** Milliseconds since the epoch; empty if the text is no date. */
    public static OptionalLong parse(String text) {
        try {
            return OptionalLong.of(FIXED.parse(text, Instant::from).toEpochMilli());
        } catch (DateTimeException unusual) {
            return parseLeniently(text);
        } catch (ArithmeticException tooFarAway) {
            return OptionalLong.empty();
        }
    }

    /** The two obsolete forms, other zones, and the {@code ; length=} that old browsers append. */
    private static OptionalLong parseLeniently(String text) {
        for (String pattern : ACCEPTED) {
            SimpleDateFormat format = new SimpleDateFormat(pattern, Locale.US);
            format.setTimeZone(TimeZone.getTimeZone(ZoneOffset.UTC));
            Date date = format.parse(text, new ParsePosition(0));
            // The calendar lets a field of many digits overflow, which ends in any year at all.
            if (date != null && isInYearOfFourDigits(date.toInstant())) {
                return OptionalLong.of(date.toInstant().toEpochMilli());
            }
        }
        return OptionalLong.empty();
    }

    private static boolean isInYearOfFourDigits(Instant instant) {
        int year = instant.atOffset(ZoneOffset.UTC).getYear();
        return year >= 0 && year <= 9999;
    }
}
