package dev.wabi.connector.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    @Test
    void whatIsAcceptedIsPrintableAndComesBackWhole() {
        Random random = new Random(9112);
        List<String> parts =
                List.of("/", "/", "a", "?", "%", ";", "*", "#", " ", "\0", "é", "\u007f", "http://", "@", ":", "|");
        int accepted = 0;
        for (int i = 0; i < 20_000; i++) {
            String text = random.ints(1 + random.nextInt(5), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining());
            if (text.matches("(/|http://)[!-~&&[^#]]*")) {
                Target target = Target.parse("GET", text);
                assertThat(target.path()).startsWith("/").doesNotContain("?");
                String whole = target.authority() == null
                        ? target.pathAndQuery()
                        : "http://" + target.authority() + target.pathAndQuery();
                assertThat(whole).isEqualTo(text.replaceFirst("^(http://[^/?]*+)(?!/)", "$1/"));
                accepted++;
            } else {
                assertThatThrownBy(() -> Target.parse("GET", text)).as(text).isInstanceOf(Refusal.class);
            }
        }
        assertThat(accepted).isGreaterThan(500);
    }

    @ParameterizedTest
    @CsvSource({"example.org, example.org, -1", "a_b:81, a_b, 81", "h:, h, -1", "[::1]:65535, [::1], 65535"})
    void readsAnAuthority(String text, String host, int port) {
        assertThat(Authority.parse(text)).isEqualTo(new Authority(host, port));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "", ":80", "a b", "a/b", "u@h", "h:65536", "h:-1", "h:8:8", "::1", "[::1", "[:::]", "a,b", "<b>", "é"
            })
    void refusesAMalformedAuthority(String text) {
        assertThat(Authority.parse(text)).isNull();
    }
}
