package dev.wabi.dispatcher.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestPathTest {
    @ParameterizedTest
    @CsvSource({
        "/,/",
        "/a//b,/a/b",
        "/a/./b/../c,/a/c",
        "/a/b/..,/a/",
        "/a;x=1/b;y,/a/b",
        "/a%20b+c,/a b+c",
        "/caf%C3%A9,/café",
        "/a%3Bb,/a;b",
        "/%252e%252e/a,/%2e%2e/a",
        "/...,/...",
        "/.a/..b,/.a/..b",
        "/a/;x,/a/"
    })
    void decodesAndNormalises(String raw, String decoded) {
        assertThat(RequestPath.parse(raw).decoded()).isEqualTo(decoded);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a",
                "/..",
                "/a/../..",
                "/%",
                "/%4",
                "/%zz",
                "/%00",
                "/a;%00",
                "/a%2Fb",
                "/a%5cb",
                "/a\\b",
                "/a/%2e%2e/b",
                "/a/.%2E/b",
                "/a/..;/b",
                "/admin/;x/../open",
                "/a/.;x/b",
                "/%C0%AE",
                "/%ff"
            })
    void refuses(String raw) {
        assertThatThrownBy(() -> RequestPath.parse(raw)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "/a;jsessionid=ID,ID",
        "/a;jsessionid=ID;x=1/b,ID",
        "/a;x=1;jsessionid=ID/b,ID",
        "/a;jsessionid=,",
        "/a,"
    })
    void findsTheSessionId(String raw, String id) {
        assertThat(RequestPath.parameter(raw, ";jsessionid=")).isEqualTo(id);
    }

    @ParameterizedTest
    @CsvSource({
        "/shop/a,/shop",
        "/%73hop/a,/%73hop",
        "//shop/a,/shop",
        "/shop;v=1/a,/shop",
        "/x/../shop/a,/x/../shop",
        "/shopping/../shop/a,/shopping/../shop"
    })
    void spellsTheContextPathAsTheRequestDid(String raw, String spelling) {
        assertThat(RequestPath.spellingOf("/shop", raw)).isEqualTo(spelling);
    }

    @Test
    void whateverIsAcceptedIsNormalAndHasOneMeaning() {
        Samples samples = new Samples(1);
        int accepted = 0;
        for (int run = 0; run < Samples.RUNS; run++) {
            String raw = "/"
                    + samples.text(
                            8, "/", "/", "a", "b", ".", "..", ";", "%2e", "%2f", "%25", "%41", "%", "%C3%A9", "\\",
                            "%00");
            String decoded;
            try {
                decoded = RequestPath.parse(raw).decoded();
            } catch (IllegalArgumentException refused) {
                continue;
            }
            accepted++;
            assertThat(decoded + "$")
                    .as(raw)
                    .startsWith("/")
                    .doesNotContain("//", "/./", "/../", "/.$", "/..$", "\\", "\0");
            assertThat(RequestPath.parse(PercentCoding.encodePath(decoded)).decoded())
                    .as(raw)
                    .isEqualTo(decoded);
        }
        assertThat(accepted).isGreaterThan(Samples.RUNS / 5);
    }

    @Test
    void aPathThatIsPassedThroughDecodesToTheOtherReading() {
        Samples samples = new Samples(3);
        int withSlash = 0;
        for (int run = 0; run < Samples.RUNS; run++) {
            String raw = "/" + samples.text(8, "/", "a", "b", "..", ";", "%2f", "%2F", "%25", "2f", "%2e", "%41");
            RequestPath path;
            try {
                path = RequestPath.parseWithEncodedSlashes(raw);
            } catch (IllegalArgumentException refused) {
                continue;
            }
            withSlash += path.hasEncodedSlash() ? 1 : 0;
            String again = PercentCoding.decode(path.escaped(), PercentCoding::strictUtf8);
            assertThat(again + "/").as(raw).doesNotContain("/../", "/./");
            assertThat(RequestPath.normalize(again)).as(raw).isEqualTo(path.decoded());
        }
        assertThat(withSlash).isGreaterThan(Samples.RUNS / 10);
    }

    @Test
    void dotSegmentsResolveAsInAUri() {
        Samples samples = new Samples(2);
        for (int run = 0; run < Samples.RUNS; run++) {
            String path = "/r" + samples.text(6, "/a", "/b", "/.", "/..", "/..a") + samples.oneOf("", "/");
            String expected = URI.create(path).normalize().getPath();
            boolean climbs = (expected + "/").startsWith("/../");
            assertThat(RequestPath.normalize(path)).as(path).isEqualTo(climbs ? null : expected);
        }
    }
}
