package dev.wabi.dispatcher.syntax;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.util.List;
import java.util.Objects;
import javax.servlet.http.Cookie;

/**
 * Cookies, ranges, dates, media types and Accept-Language. Nothing may be thrown.
 */
public final class HeaderValuesFuzzer {
    private static final long SIZE = 100;

    private HeaderValuesFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "$Version=1; a=\"b\\\"\"; $Path=/, JSESSIONID=1; $Domain=x",
                "bytes=0-1, -5, 90-",
                "Sun, 06 Nov 1994 08:49:37 GMT",
                "Sunday, 06-Nov-94 08:49:37 GMT",
                "Sun Nov  6 08:49:37 1994",
                "text/html; a=\"b;\"; charset=\"UTF-8\"",
                "de-CH, en_US;q=0.8, *;q=.1");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String value = Fixtures.text(input);
        for (Cookie cookie : CookieHeader.parse(List.of(value))) {
            check(!cookie.getValue().contains(";"), "a semicolon ends a cookie");
            check(
                    cookie.getValue().isEmpty()
                            || CookieHeader.valuesOf(cookie.getName(), List.of(value))
                                    .contains(cookie.getValue()),
                    "both readings agree");
        }
        List<ByteRange> ranges = Objects.requireNonNullElse(ByteRange.parse(value, SIZE), List.of());
        ranges.forEach(range -> check(
                0 <= range.first() && range.first() <= range.last() && range.last() < SIZE,
                "a range lies in the file"));
        check(ranges.stream().mapToLong(ByteRange::length).sum() <= SIZE, "ranges are no more than the file");
        HttpDates.parse(value)
                .ifPresent(millis -> check(
                        HttpDates.parse(HttpDates.format(millis)).orElse(-1) / 1000 == millis / 1000,
                        "a date can be written and read again"));
        MediaType type = MediaType.parse(value);
        MediaType.charsetOrNull(type.charset());
        check(type.is("text/html") == new MediaType(value, null).is("text/html"), "the charset is not the type");
        check(!AcceptLanguage.parse(List.of(value)).isEmpty(), "there is a locale");
    }
}
