package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class CredentialsTest {
    private static final String ALPHABET = "ab \t,=\"\\:/é日";

    @Test
    void theExampleOfRfc2617IsAccepted() {
        DigestAnswer answer = DigestAnswer.parse("""
                username="Mufasa", realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093", \
                uri="/dir/index.html", qop=auth, nc=00000001, cnonce="0a4f113b", \
                response="6629fae49393a05397450978507c4ef1", opaque="5ccc069c403ebaf9f0171e9517f40e41\"""");
        String secret = DigestAlgorithm.MD5.secret("Mufasa", "testrealm@host.com", "Circle Of Life");

        assertThat(answer.proves(secret, "GET")).isTrue();
        assertThat(answer.proves(secret, "POST")).isFalse();
        assertThat(answer.isFor("/dir/index.html")).isTrue();
        assertThat(answer.isFor("/dir/index.html?x")).isFalse();
    }

    @Test
    void theExampleOfRfc7616IsAccepted() {
        String sent = """
                realm="http-auth@example.org", uri="/dir/index.html", algorithm=SHA-256, \
                nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", nc=00000001, \
                cnonce="f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ", qop=auth, \
                response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1\"""";
        String secret = DigestAlgorithm.SHA_256.secret("Mufasa", "http-auth@example.org", "Circle of Life");

        assertThat(DigestAnswer.parse(sent + ", username=Mufasa").proves(secret, "GET"))
                .isTrue();
        assertThat(DigestAnswer.parse(sent + ", username*=UTF-8''J%C3%A4son+Doe")
                        .user())
                .isEqualTo("Jäson+Doe");
        assertThat(DigestAnswer.parse(sent + ", username=a, username*=UTF-8''b"))
                .isNull();
        assertThat(DigestAnswer.parse(sent + ", username=a, userhash=true")).isNull();
    }

    @Test
    void quotedParametersComeBackAsTheyWere() {
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            Map<String, String> expected = new HashMap<>();
            StringJoiner header =
                    new StringJoiner(List.of(",", ", ", " ,\t", ",,").get(random.nextInt(4)));
            for (int i = random.nextInt(5); i >= 0; i--) {
                boolean quoted = random.nextBoolean();
                String value = quoted ? text(random) : "t" + random.nextInt();
                expected.put("k" + i, value);
                header.add(
                        "K" + i + (random.nextBoolean() ? " = " : "=") + (quoted ? Credentials.quote(value) : value));
            }
            assertThat(Credentials.parameters(header.toString()))
                    .as(header.toString())
                    .isEqualTo(expected);
        }
    }

    @Test
    void basicCredentialsComeBackAsTheyWere() {
        Random random = new Random(2);
        for (int round = 0; round < 3000; round++) {
            String name = text(random).replace(":", "");
            String password = text(random);
            String both = name + ":" + password;
            Charset charset = both.contains("日") || random.nextBoolean() ? UTF_8 : ISO_8859_1;
            String header = "bASIC  " + Base64.getEncoder().encodeToString(both.getBytes(charset));

            assertThat(Credentials.basic(Credentials.after("Basic", header))).containsExactly(name, password);
        }
    }

    @Test
    void malformedTextGivesNoCredentials() {
        Random random = new Random(3);
        for (int round = 0; round < 10_000; round++) {
            String noise = text(random) + text(random);
            assertThat(DigestAnswer.parse(noise)).isNull();
            assertThat(Credentials.basic(noise)).isEmpty();
        }
        assertThat(Credentials.parameters("a=1, A=2")).isEmpty();
        assertThat(Credentials.parameters("a=\"open")).isEmpty();
        assertThat(Credentials.parameters("a=1, stray")).isEmpty();
        assertThat(Credentials.after("Basic", "Basically x")).isNull();
    }

    static String text(Random random) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(10), 0, ALPHABET.length()).forEach(index -> text.append(ALPHABET.charAt(index)));
        return text.toString();
    }
}
