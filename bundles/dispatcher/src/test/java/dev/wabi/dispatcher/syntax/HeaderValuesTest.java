package dev.wabi.dispatcher.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.http.Origin;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderValuesTest {
    private static final Origin ORIGIN = new Origin("http", "shop.example", 80);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Sun, 06 Nov 1994 08:49:37 GMT",
                "Sunday, 06-Nov-1994 08:49:37 GMT",
                "Sun Nov  6 08:49:37 1994",
                "Sun, 06 Nov 1994 08:49:37 GMT; length=12"
            })
    void readsEachFormOfDate(String text) {
        assertThat(HttpDates.parse(text)).hasValue(784_111_777_000L);
    }

    @Test
    void ordersLanguagesByQuality() {
        assertThat(AcceptLanguage.parse(List.of("fr;q=0.5, de-CH, *, xx;q=0, it;q=high", "en ; q=0.7")))
                .containsExactly(new Locale("de", "CH"), Locale.ENGLISH, Locale.FRENCH);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "text/html|text/html|",
                "text/html; Charset=\"UTF-8\"|text/html|UTF-8",
                "a/b; charset=x; action=\"u;v\"|a/b; action=\"u;v\"|x",
                "a/b; t=\";charset=no\"|a/b; t=\";charset=no\"|",
                "a/b;charset=|a/b|"
            })
    void takesTheCharsetOutOfAType(String value, String rest, String charset) {
        assertThat(MediaType.parse(value)).isEqualTo(new MediaType(rest, charset));
    }

    @ParameterizedTest
    @CsvSource({"c,/app/a/c", "../c?x=../y,/app/c?x=../y", "/c//d,/c//d", "?q,/app/a/b?q", "..,/app/", "../../../c,/c"})
    void resolvesRedirects(String location, String path) {
        assertThat(Urls.absolute(location, ORIGIN, "/app/a/b")).isEqualTo("http://shop.example" + path);
    }

    @ParameterizedTest
    @CsvSource({
        "http://shop.example/app,true",
        "HTTP://SHOP.example:80/app/x?y,true",
        "http://shop.example/apple,false",
        "https://shop.example/app,false",
        "http://shop.example:8080/app,false",
        "http://shop.example.org/app,false"
    })
    void knowsWhichUrlsMayCarryTheSessionId(String url, boolean inside) {
        assertThat(Urls.leadsInto(url, ORIGIN, "/app")).isEqualTo(inside);
    }

    @ParameterizedTest
    @CsvSource({
        "a?b#c,a;jsessionid=1?b#c",
        "..,../;jsessionid=1",
        "http://h,http://h/;jsessionid=1",
        "?b,?b",
        "a;jsessionid=1,a;jsessionid=1"
    })
    void addsTheSessionIdToThePath(String url, String encoded) {
        assertThat(Urls.withSessionId(url, ";jsessionid=", "1")).isEqualTo(encoded);
    }
}
