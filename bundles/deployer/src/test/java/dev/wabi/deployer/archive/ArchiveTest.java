package dev.wabi.deployer.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarInputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
    private static final ArchiveLimits LIMITS = new ArchiveLimits(1 << 20, 100_000);

    @TempDir
    Path folder;

    @Test
    void noPartOfAnArchiveIsTakenForAWholeOne() throws IOException {
        byte[] inner = zip(UTF_8, Map.of("a.txt", new byte[10]));
        byte[] war = zip(UTF_8, Map.of("WEB-INF/lib/inner.jar", inner, "index.html", new byte[10]));
        Path file = folder.resolve("app.war");
        for (int length = 0; length < war.length; length++) {
            assertThat(ZipDirectory.digest(Files.write(file, Arrays.copyOf(war, length))))
                    .as("%d bytes", length)
                    .isNull();
        }
        assertThat(ZipDirectory.digest(Files.write(file, war))).isNotNull();
    }

    @Test
    void archivesAsToolsWriteThemAreRead() throws IOException {
        byte[] plain = zip(UTF_8, Map.of("a.txt", new byte[1]));
        ByteArrayOutputStream executable = new ByteArrayOutputStream();
        executable.writeBytes("#!/bin/sh\nexit\n".getBytes(UTF_8));
        executable.writeBytes(plain);
        Map<String, byte[]> many = new HashMap<>();
        IntStream.range(0, 70_000).forEach(i -> many.put("f" + i, new byte[0]));

        assertThat(names(executable.toByteArray())).containsExactly("a.txt");
        assertThat(names(Arrays.copyOf(plain, plain.length + 100))).containsExactly("a.txt");
        assertThat(names(zip(Charset.forName("IBM437"), Map.of("WEB-INF\\café.txt", new byte[1]))))
                .containsExactly("WEB-INF/café.txt");
        assertThat(names(zip(UTF_8, many))).hasSize(70_000);
    }

    @Test
    void anEntrysCommentNeedNotBeUtf8() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, ISO_8859_1)) {
            ZipEntry entry = new ZipEntry("a.txt");
            entry.setComment("für später");
            zip.putNextEntry(entry);
        }

        assertThat(names(bytes.toByteArray())).containsExactly("a.txt");
    }

    @Test
    void aDamagedEntryIsNamed() throws IOException {
        byte[] war = zip(UTF_8, Map.of("page.html", "unmistakable".getBytes(UTF_8)));
        war[new String(war, ISO_8859_1).indexOf("unmistakable")]++;
        try (Content content = Content.of(Files.write(folder.resolve("app.war"), war), LIMITS)) {
            assertThatThrownBy(() -> Packer.unpack(content, folder.resolve("out"), LIMITS))
                    .hasMessage("the entry page.html is damaged");
        }
    }

    @Test
    void whatIsCopiedCountsWhateverTheArchiveSays() throws IOException {
        try (Content content =
                Content.of(Files.write(folder.resolve("app.war"), zip(UTF_8, Map.of("a", new byte[101]))), LIMITS)) {
            Packer.unpack(content, folder.resolve("fits"), new ArchiveLimits(101, 1));
            assertThatThrownBy(() -> Packer.unpack(content, folder.resolve("out"), new ArchiveLimits(100, 1)))
                    .hasMessageContaining("deploy.maxUnpackedBytes");
        }
    }

    @Test
    void noEntryNameLeavesItsFolder() {
        Random random = new Random(128);
        List<String> pieces = List.of("..", ".", "/", "\\", "a", "b", "C:", "//", "\0");
        int accepted = 0;
        for (int i = 0; i < 20_000; i++) {
            String raw = random.ints(random.nextInt(8), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                String name = EntryNames.normalise(raw);
                assertThat(folder.resolve(name).normalize()).as(raw).startsWithRaw(folder);
                assertThat(EntryNames.normalise(name)).isEqualTo(name).doesNotContain("\\");
                accepted++;
            } catch (IOException refused) {
                assertThat(raw).containsAnyOf("..", "C:", "\0");
            }
        }
        assertThat(accepted).isBetween(5_000, 19_000);
    }

    @Test
    void anyFileNameSurvivesAHeader() {
        Random random = new Random(128);
        String alphabet = "ab/.,;=\"\\ é";
        for (int i = 0; i < 5_000; i++) {
            List<String> paths = Stream.generate(() -> random.ints(1 + random.nextInt(6), 0, alphabet.length())
                            .mapToObj(at -> alphabet.substring(at, at + 1))
                            .collect(Collectors.joining()))
                    .limit(3)
                    .toList();
            String header = Clause.format(paths.stream()
                    .map(path -> Clause.of(path, "version=\"[1,2)\""))
                    .toList());
            assertThat(Clause.paths(header)).as(header).isEqualTo(paths);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Web-ContextPath: /shop", "\uFEFFWeb-ContextPath: /shop\r\n", "web-contextpath: shop/ \n\n"})
    void aManifestAsEditorsSaveItGivesItsPath(String manifest) throws IOException {
        Path war = Files.write(
                folder.resolve("app.war"), zip(UTF_8, Map.of("META-INF/MANIFEST.MF", manifest.getBytes(UTF_8))));
        assertThat(new Converter(folder, LIMITS).contextPathOf(war)).isEqualTo("/shop");
    }

    @Test
    void signaturesAreStrippedAndOtherSectionsKept() throws IOException {
        String manifest =
                "Manifest-Version: 1.0\n\nName: a\nSHA-256-Digest: x\n\nName: b/\nSealed: true\nSHA1-Digest: y\n";
        Path war = Files.write(
                folder.resolve("app.war"),
                zip(
                        UTF_8,
                        Map.of(
                                "META-INF/MANIFEST.MF",
                                manifest.getBytes(UTF_8),
                                "META-INF/A.SF",
                                new byte[1],
                                "META-INF/A.DSA",
                                new byte[1],
                                "a",
                                new byte[1])));
        new Converter(folder, LIMITS).writeApp(war, "/app", null, folder.resolve("app.jar"));
        try (JarInputStream jar = new JarInputStream(Files.newInputStream(folder.resolve("app.jar")))) {
            assertThat(jar.getManifest().getEntries()).containsOnlyKeys("b/");
            assertThat(jar.getManifest().getAttributes("b/")).containsOnlyKeys(Attributes.Name.SEALED);
            assertThat(jar.getNextEntry().getName()).isEqualTo("a");
            assertThat(jar.getNextEntry()).isNull();
        }
    }

    private Set<String> names(byte[] archive) throws IOException {
        try (Content content = Content.of(Files.write(Files.createTempFile(folder, "", ".war"), archive), LIMITS)) {
            return content.names();
        }
    }

    private static byte[] zip(Charset charset, Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, charset)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
