package dev.wabi.deployer.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.WebDescriptor;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DescriptorPropertyTest {
    private static final List<String> ENCODINGS =
            List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "ISO-8859-1", "windows-1252", "IBM850");

    @Test
    void howTheFileWasSavedMakesNoDifference() throws Exception {
        String clean = Descriptors.whole();
        WebDescriptor expected = Descriptors.read(clean).descriptor();
        Random random = new Random(24);
        for (int i = 0; i < 120; i++) {
            String encoding = pick(random, ENCODINGS);
            boolean unicode = encoding.startsWith("UTF");
            // Editors leave the declaration as it was. Only these can be told without it.
            boolean staleDeclaration = random.nextBoolean() && !encoding.equals("IBM850");
            String text = Pattern.compile(">([^<>\n]+)</")
                    .matcher(staleDeclaration ? clean : clean.replace("UTF-8", encoding))
                    .replaceAll(value -> ">" + padding(random) + "$1" + padding(random) + "</")
                    .replace("\n", pick(random, List.of("\n", "\r\n", "\r", " \r\n")));
            text = (unicode && random.nextBoolean() ? "\uFEFF" : "")
                    + text
                    + pick(random, List.of("", "\n\n", "\u001A"));

            assertThat(new DescriptorReader(ApiLevel.SERVLET_2_4)
                            .read(text.getBytes(Charset.forName(encoding)))
                            .descriptor())
                    .as("case %d in %s", i, encoding)
                    .isEqualTo(expected);
        }
    }

    @Test
    void aGuessedCodePageAndAnEarlyBlankLineAreWarnedOf() throws Exception {
        assertThat(new DescriptorReader(ApiLevel.SERVLET_2_4)
                        .read(("\n" + Descriptors.whole()).getBytes(ISO_8859_1))
                        .warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("line 1: white space stands before"),
                        warning ->
                                assertThat(warning).contains("line 4: the bytes are not valid UTF-8", "windows-1252"));
    }

    @Test
    void aStrayByteInUtf8IsRefusedWithItsLine() throws Exception {
        byte[] xml = Descriptors.whole().getBytes(UTF_8);
        xml[new String(xml, ISO_8859_1).indexOf("shop.Start")] = (byte) 0xEB;

        assertThatThrownBy(() -> new DescriptorReader(ApiLevel.SERVLET_2_4).read(xml))
                .hasMessageStartingWith("web.xml line 6: the bytes are not valid UTF-8");
    }

    @Test
    void damageGivesADescriptorOrARefusalWithALine() throws Exception {
        byte[] clean = Descriptors.whole().getBytes(UTF_8);
        Random random = new Random(25);
        int refusals = 0;
        for (int i = 0; i < 400; i++) {
            byte[] damaged =
                    Arrays.copyOf(clean, random.nextInt(10) == 0 ? 1 + random.nextInt(clean.length) : clean.length);
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
            refusals += isRefused(damaged) ? 1 : 0;
        }
        assertThat(refusals).isBetween(1, 399);
    }

    @Test
    void missingAndDoubledElementsNeverCrashTheReader() throws Exception {
        String clean = Descriptors.whole();
        List<MatchResult> elements = Pattern.compile("(?=(<([\\w-]+)>.*?</\\2>))", Pattern.DOTALL)
                .matcher(clean)
                .results()
                .toList();
        Random random = new Random(26);
        int refusals = 0;
        for (int i = 0; i < 250; i++) {
            MatchResult element = pick(random, elements);
            String replacement = pick(random, List.of("", element.group(1).repeat(2), "<" + element.group(2) + "/>"));
            String changed = clean.substring(0, element.start(1)) + replacement + clean.substring(element.end(1));
            refusals += isRefused(changed.getBytes(UTF_8)) ? 1 : 0;
        }
        assertThat(refusals).isBetween(1, 249);
    }

    private static boolean isRefused(byte[] xml) {
        try {
            assertThat(new DescriptorReader(ApiLevel.SERVLET_2_4).read(xml).warnings())
                    .allMatch(warning -> warning.startsWith("web.xml line "));
            return false;
        } catch (DescriptorException e) {
            assertThat(e).hasMessageMatching("web\\.xml line \\d+: (?s).+");
            return true;
        }
    }

    private static String padding(Random random) {
        return pick(random, List.of("", " ", "\t ", "\u00A0"));
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
