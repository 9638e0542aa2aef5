package dev.wabi.deployer.archive;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.fuzz.Corpus;
import java.io.IOException;
import java.util.List;

/**
 * A manifest in a whole archive, its clauses, and the query of a webbundle: URL. Only an IOException may be thrown. Any
 * path can be written as a clause.
 */
public final class ManifestFuzzer {

    private ManifestFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "Bundle-SymbolicName: a\nBundle-Version: 1.0\nWeb-ContextPath: /a\nImport-Package: a;b;version=\"[1,2)\",\n c;resolution:=mandatory\n\nName: a\nSHA-Digest: x\n",
                "Bundle-ClassPath: \"a b\",.\n",
                "Web-ContextPath=/a%20b&Bundle-Version=1.0");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        WarFuzzer.convert(WarFuzzer.zip(input, "WEB-INF/classes/a/A.class"));
        String text = new String(input, UTF_8);
        Clause.format(Clause.parse(text));
        // A header has no line breaks.
        String path = text.replaceAll("\\R", "");
        check(Clause.paths(Clause.format(List.of(Clause.of(path)))).equals(List.of(path)), "quoting is undone");
        try {
            check(
                    WebBundleUrl.parse("app.war", text).parameters().containsKey(Manifests.CONTEXT_PATH),
                    "a URL has a path");
        } catch (IOException malformed) {
            check(malformed.getMessage() != null, "a refusal has a reason");
        }
    }
}
