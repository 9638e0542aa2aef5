package dev.wabi.api.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.config.TextFiles.Property;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
    @TempDir
    Path folder;

    private List<Property> parse(byte[] bytes) throws IOException {
        return TextFiles.properties(Files.write(folder.resolve("a.properties"), bytes));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16LE,false",
        "UTF-16BE,true",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void decodesEachEncoding(String charset, boolean mark) {
        byte[] bytes = ((mark ? "\uFEFF" : "") + "caf\u00e9\r\n\u20ac\rend").getBytes(Charset.forName(charset));
        assertThat(TextFiles.decode(bytes)).isEqualTo("caf\u00e9\n\u20ac\nend");
    }

    @Test
    void knowsTheLineOfEachEntry() throws IOException {
        assertThat(parse("# note \\\n a = 1 \t\n\nb: two \\\n   lines\nc=kept\\ \nd=last\\".getBytes(UTF_8)))
                .containsExactly(
                        new Property("a", "1", 2),
                        new Property("b", "two lines", 4),
                        new Property("c", "kept ", 6),
                        new Property("d", "last", 7));
    }

    @Test
    void namesTheLineOfABadEscape() {
        assertThatThrownBy(() -> parse("a=1\nb=C:\\users".getBytes(UTF_8)))
                .hasMessageContaining("a.properties:2: a backslash and u");
    }

    @Test
    void refusesAFileThatIsOnlyPartlyUtf8() {
        byte[] bytes = "a=caf\u00c3\u00a9\r\n# caf\u00e9\r\n".getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> parse(bytes)).hasMessageContaining("a.properties:2: this line is not UTF-8");
    }

    @Test
    void readsWhateverTheJdkWrites() throws IOException {
        Random random = new Random(1);
        String alphabet = "ab =:#!\\\t\nu\u00e9\u65e5";
        Supplier<String> word = () -> random.ints(random.nextInt(8), 0, alphabet.length())
                .mapToObj(i -> alphabet.substring(i, i + 1))
                .collect(Collectors.joining());
        for (int round = 0; round < 300; round++) {
            Properties written = new Properties();
            for (int i = 0; i < 5; i++) {
                written.put("k" + word.get(), word.get() + "v");
            }
            StringWriter text = new StringWriter();
            written.store(text, "note");
            String padded = text.toString().replace("\n", " ".repeat(random.nextInt(3)) + "\r\n");
            List<Property> read = parse(padded.getBytes(random.nextBoolean() ? UTF_8 : StandardCharsets.UTF_16));
            assertThat(read.stream().collect(Collectors.toMap(Property::key, Property::value)))
                    .as(padded)
                    .isEqualTo(written);
        }
    }
}
