package dev.wabi.sessions.redis;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.fuzz.Corpus;

/**
 * The URL of Redis, which is parsed and never connected to. Only a BadSetting may be thrown. It is shown without its login.
 */
public final class RedisUrlFuzzer {

    private RedisUrlFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add("redis://ann:a%20b@x:1/2", "rediss-sentinel://:p@a,[::1]:2/main/3", "redis+sentinel://a/2#main");
    }

    public static void fuzzerTestOneInput(byte[] input) throws BadSetting {
        RedisUrl url;
        try {
            url = RedisUrl.parse(new String(input, UTF_8));
        } catch (BadSetting malformed) {
            return;
        }
        check(
                RedisUrl.parse(url.toString())
                        .equals(new RedisUrl(url.tls(), url.servers(), url.master(), url.database(), null, null)),
                "it is shown as the same servers, without a login");
    }
}
