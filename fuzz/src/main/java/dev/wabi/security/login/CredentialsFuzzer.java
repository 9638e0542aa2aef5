package dev.wabi.security.login;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;

/**
 * The credentials of BASIC and DIGEST. Nothing may be thrown. Quoting is undone, and no nonce can be made up.
 */
public final class CredentialsFuzzer {
    private static final Nonces NONCES = new Nonces(InstantSource.system());

    private CredentialsFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "YW5uOnNlY3JldA==",
                "username=\"ann\", realm=\"r\", nonce=\"1.2.3\", uri=\"/a\", qop=auth, nc=00000001, cnonce=\"c\", response=\"ab\"",
                "username*=UTF-8''J%C3%A4, algorithm=SHA-256, realm=r, nonce=n, uri=http://x/a, qop=auth, nc=0000000a, cnonce=c, response=a");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String text = Fixtures.text(input);
        Credentials.after("Digest", text);
        List<String> basic = Credentials.basic(text);
        check(basic.isEmpty() || (basic.size() == 2 && !basic.get(0).contains(":")), "a name ends at the first colon");
        check(Credentials.parameters("a=" + Credentials.quote(text)).equals(Map.of("a", text)), "quoting is undone");
        DigestAnswer answer = DigestAnswer.parse(text);
        if (answer != null) {
            answer.isFor("/a");
            check(answer.count() >= 0 && !answer.user().isEmpty(), "an answer has a count and a user");
            check(!NONCES.use(answer.nonce(), answer.count()), "a nonce that was never issued is refused");
        }
    }
}
