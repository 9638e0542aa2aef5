package dev.wabi.connector.request;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.connector.config.SetupException;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;

/**
 * Request targets, authorities and the headers of proxies. Only a Refusal may be thrown, and only for a target. No
 * header makes an origin that is unfit for a link, and no name is looked up.
 */
public final class TargetFuzzer {
    private static final List<List<String>> FAMILIES = List.of(
            List.of("Forwarded", "Forwarded"),
            List.of("X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "X-Forwarded-Port"));

    private TargetFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "http://x:8/a?b",
                "[::1]:80",
                "for=\"[::2]:9\";proto=https;host=x, for=127.0.0.2",
                "192.0.2.1, 127.0.0.2\nhttps\nx:1\n443");
    }

    public static void fuzzerTestOneInput(byte[] input) throws SetupException {
        String text = Fixtures.text(input);
        try {
            Target target = Target.parse("GET", text);
            check(target.authority() != null || target.pathAndQuery().equals(text), "a path is passed on as it is");
        } catch (Refusal refusal) {
            check(refusal.status() == 400, "a bad target gets 400");
        }
        Authority authority = Authority.parse(text);
        if (authority != null) {
            Connections.checkOrigin(authority.origin("http"));
        }
        String[] lines = text.split("\n", -1);
        for (List<String> names : FAMILIES) {
            HttpHeaders headers = new DefaultHttpHeaders();
            for (int i = 0; i < Math.min(lines.length, names.size()); i++) {
                headers.add(names.get(i), lines[i].replaceAll("\\p{Cntrl}", "").trim());
            }
            ClientInfo client = Connections.peer().client("x", headers);
            Connections.checkOrigin(client.origin());
            check(!client.address().isUnresolved(), "a client has an address");
        }
    }
}
