package dev.wabi.deployer.archive;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * ZIP files, on their way to a web bundle. Only an IOException may be thrown. No entry leaves the app's folder, and what
 * is written is a whole jar for the right path.
 */
public final class WarFuzzer {
    private static final ArchiveLimits LIMITS = new ArchiveLimits(1 << 20, 100);

    private WarFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(zip("Manifest-Version: 1.0\n".getBytes(UTF_8), "WEB-INF/lib/a.jar"));
        Corpus.add(zip(new byte[0], "a\\..\\WEB-INF/classes/A.class"));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        convert(input);
    }

    static void convert(byte[] archive) throws IOException {
        Path war = Fixtures.file("input.war", archive);
        Path jar = war.resolveSibling("output.jar");
        try (Content content = Content.of(war, LIMITS)) {
            content.names()
                    .forEach(name -> check(
                            !name.startsWith("/") && !("/" + name + "/").contains("/../") && !name.contains("\\"),
                            "an entry stays in the folder"));
            Converter converter = new Converter(war.resolveSibling(""), LIMITS);
            converter.contextPathOf(war);
            converter.writeLibrary(war, jar);
            converter.writeApp(war, "/app", null, jar);
        } catch (IOException refused) {
            return;
        }
        try (JarFile written = new JarFile(jar.toFile())) {
            check(
                    "/app".equals(written.getManifest().getMainAttributes().getValue(Manifests.CONTEXT_PATH)),
                    "the bundle has its path");
        }
    }

    static byte[] zip(byte[] manifest, String otherEntry) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            out.putNextEntry(new ZipEntry(JarFile.MANIFEST_NAME));
            out.write(manifest);
            out.putNextEntry(new ZipEntry(otherEntry));
        }
        return bytes.toByteArray();
    }
}
