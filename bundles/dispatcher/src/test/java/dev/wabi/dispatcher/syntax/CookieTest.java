package dev.wabi.dispatcher.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import javax.servlet.http.Cookie;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CookieTest {
    @Test
    void aValueComesBackAsItWasSet() {
        Samples samples = new Samples(5);
        for (int run = 0; run < Samples.RUNS; run++) {
            String value = samples.text(2, " ", "=") + "v"
                    + samples.text(6, "a", " ", ",", "\"", "\\", "=", "/", "é", "中", "\u0085", "$1");
            String pair = SetCookieHeader.format(new Cookie("name", value));
            assertThat(CookieHeader.parse(List.of("first=1; " + pair + "; last=2")))
                    .extracting(Cookie::getValue)
                    .as(pair)
                    .containsExactly("1", value, "2");
        }
    }

    @Test
    void junkNeverHidesTheSessionCookie() {
        Samples samples = new Samples(6);
        for (int run = 0; run < Samples.RUNS; run++) {
            String header = samples.text(8, "\"", "\\", "=", ";", ",", " ", "a", "$Version", "$Path", "{", "é")
                    + "; JSESSIONID=ID";
            assertThat(CookieHeader.valuesOf("JSESSIONID", List.of(header)))
                    .as(header)
                    .containsExactly("ID");
            assertThat(CookieHeader.parse(List.of(header)))
                    .as(header)
                    .extracting(Cookie::getName)
                    .contains("JSESSIONID");
        }
    }

    @Test
    void readsTheAttributesOfVersionOne() {
        List<Cookie> cookies =
                CookieHeader.parse(List.of("$Version=\"1\"; a=\"x, y\"; $Path=\"/p\"; $Domain=example.org, b=2"));
        assertThat(cookies)
                .extracting(each -> each.getName() + "|" + each.getValue() + "|" + each.getVersion() + "|"
                        + each.getPath() + "|" + each.getDomain())
                .containsExactly("a|x, y|1|/p|example.org", "b|2|1|null|null");
    }

    @Test
    void aDeletedCookieExpiresInThePast() {
        Cookie cookie = new Cookie("a", "");
        cookie.setMaxAge(0);
        cookie.setPath("/p");
        cookie.setSecure(true);
        assertThat(SetCookieHeader.format(cookie))
                .isEqualTo("a=; Max-Age=0; Expires=Thu, 01-Jan-1970 00:00:10 GMT; Path=/p; Secure");
    }

    @Test
    void bytesThatAreNoUtf8AreReadAsLatin1() {
        assertThat(CookieHeader.parse(List.of("a=Jürgen; b=JÃ¼rgen")))
                .extracting(Cookie::getValue)
                .containsOnly("Jürgen");
    }

    @Test
    void noCharacterBecomesALineBreak() {
        assertThat(SetCookieHeader.format(new Cookie("a", "\u010a"))).isEqualTo("a=\u00c4\u008a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a; Domain=other.example", "a\r\nX: y"})
    void aValueCannotAddAttributesOrHeaders(String value) {
        assertThatThrownBy(() -> SetCookieHeader.format(new Cookie("a", value)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("value of cookie a");
    }
}
