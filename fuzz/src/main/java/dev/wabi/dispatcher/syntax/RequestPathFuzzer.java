package dev.wabi.dispatcher.syntax;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.util.stream.Stream;

/**
 * Request paths. Only an IllegalArgumentException may be thrown, and only by the first reading. A decoded path has one
 * spelling, and means the same when it is encoded and read again.
 */
public final class RequestPathFuzzer {

    private RequestPathFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add("/a/b;jsessionid=1/../c%20d/./", "//a;x/%C3%A9/..");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String raw = Fixtures.text(input);
        if (raw.chars().anyMatch(c -> c <= ' ' || c >= 0x7f)) {
            return; // The connector refuses it.
        }
        String path;
        try {
            path = RequestPath.parse(raw).decoded();
        } catch (IllegalArgumentException malformed) {
            return;
        }
        check(
                path.startsWith("/")
                        && Stream.of("//", "/./", "/../", "\\", "\0")
                                .noneMatch((path + (path.endsWith("/") ? "" : "/"))::contains),
                "a path is normal");
        check(RequestPath.parse(PercentCoding.encodePath(path)).decoded().equals(path), "encoding is undone");
        int second = path.indexOf('/', 1);
        if (second > 0) {
            String spelling = RequestPath.spellingOf(path.substring(0, second), raw);
            check(!spelling.startsWith("//"), "a context path leads to no other host");
            check(
                    RequestPath.parse(spelling).decoded().equals(path.substring(0, second)),
                    "it spells the context path");
        }
    }
}
