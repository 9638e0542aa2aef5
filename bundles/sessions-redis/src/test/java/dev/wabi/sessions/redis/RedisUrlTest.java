package dev.wabi.sessions.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis://cache                               | redis://cache:6379                          |     |
            REDIS://my_cache:7000/                      | redis://my_cache:7000                       |     |
            rediss://:secret@[::1]:7000/3               | rediss://[::1]:7000/3                       |     | secret
            redis://ann@cache                           | redis://cache:6379                          | ann |
            redis://ann:a+b%20c@d/#:e@cache             | redis://cache:6379                          | ann | a+b c@d/#:e
            redis-sentinel://a,b:1/main                 | redis-sentinel://a:26379,b:1/main           |     |
            rediss+sentinel://:secret@a/main/2          | rediss-sentinel://a:26379/main/2            |     | secret
            redis-sentinel://a/2#main                   | redis-sentinel://a:26379/main/2             |     |
            redis-sentinel://a?sentinelMasterId=main    | redis-sentinel://a:26379/main               |     |
            """)
    void reads(String text, String shown, String user, String password) throws BadSetting {
        RedisUrl url = RedisUrl.parse(text);

        assertThat(url).hasToString(shown);
        assertThat(url.user()).isEqualTo(user);
        assertThat(url.password()).isEqualTo(password);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://:secret@cache             | start with redis://
            redis://:secret@                 | HOST:PORT
            redis://ann:secret               | HOST:PORT
            redis://:secret@cache:70000      | 1 to 65535
            redis://:secret@a,b              | several hosts
            redis://cache?password=secret    | /DATABASE
            redis://:secret%@cache           | %25
            redis-sentinel://:secret@a       | /MASTER
            """)
    void refusesWithoutRepeatingThePassword(String text, String reason) {
        assertThatThrownBy(() -> RedisUrl.parse(text))
                .isInstanceOf(BadSetting.class)
                .hasMessageContaining(reason)
                .hasMessageNotContaining("secret");
    }

    @Test
    void anyEncodedPasswordComesBackAndIsNeverShown() throws BadSetting {
        Random random = new Random(6379);
        for (int round = 0; round < 500; round++) {
            int[] letters = random.ints(1 + random.nextInt(12), 1, 0x180).toArray();
            String password = new String(letters, 0, letters.length);
            String encoded = URLEncoder.encode(password, StandardCharsets.UTF_8).replace("+", "%20");
            RedisUrl url = RedisUrl.parse("redis://:" + encoded + "@cache");

            assertThat(url.password()).isEqualTo(password);
            assertThat(url).hasToString("redis://cache:6379");
        }
    }
}
