package dev.wabi.dispatcher.syntax;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Query strings and forms. Only a RefusedException may be thrown, for too many parameters. Encoding is undone.
 */
public final class FormFuzzer {
    private static final int LIMIT = 20;

    private FormFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add("a=1&b=%C3%A9+x&a&=3&c=%zz");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String text = Fixtures.text(input);
        try {
            for (Charset charset : List.of(UTF_8, ISO_8859_1, Charset.forName("Shift_JIS"))) {
                Map<String, String[]> form =
                        new FormParser(LIMIT).addBytes(text, charset).toMap();
                check(form.values().stream().mapToInt(values -> values.length).sum() <= LIMIT, "the limit holds");
            }
            new FormParser(LIMIT).addText(new String(input, UTF_8), null);
        } catch (RefusedException tooMany) {
            check(text.chars().filter(c -> c == '&').count() >= LIMIT, "only too many are refused");
        }
        String[] read = new FormParser(1)
                .addBytes("a=" + URLEncoder.encode(text, UTF_8), UTF_8)
                .toMap()
                .get("a");
        check(Arrays.equals(read, new String[] {text}), "encoding is undone");
    }
}
