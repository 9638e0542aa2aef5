package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class FormParserTest {
    @Test
    void whatABrowserEncodesComesBackInOrder() {
        Samples samples = new Samples(3);
        for (int run = 0; run < Samples.RUNS; run++) {
            Charset charset = Charset.forName(samples.oneOf("UTF-8", "Shift_JIS", "GBK"));
            Map<String, List<String>> sent = new LinkedHashMap<>();
            StringJoiner form = new StringJoiner("&");
            for (int pair = samples.below(5); pair > 0; pair--) {
                String name = "n" + samples.text(2, "=", "&", "表");
                String value = samples.text(5, "a", " ", "+", "%", "=", "&", "表", ";");
                sent.computeIfAbsent(name, absent -> new ArrayList<>()).add(value);
                form.add(URLEncoder.encode(name, charset) + "=" + URLEncoder.encode(value, charset));
            }
            assertThat(text(new FormParser(10).addBytes(form.toString(), charset)))
                    .isEqualTo(sent.toString());
        }
    }

    @Test
    void junkNeverSpoilsTheParameterBesideIt() {
        Samples samples = new Samples(4);
        for (int run = 0; run < Samples.RUNS; run++) {
            String form = samples.text(8, "%", "%4", "%zz", "=", "&", "a", "+", "é") + "&kept=1";
            assertThat(new FormParser(100).addBytes(form, UTF_8).toMap().get("kept"))
                    .as(form)
                    .containsExactly("1");
        }
    }

    @Test
    void namesWithoutValuesCountAndMalformedPairsDoNot() {
        assertThat(text(new FormParser(10).addBytes("a&b=&=c&&d=%zz&e=1=2", UTF_8)))
                .isEqualTo("{a=[], b=[], e=[1=2]}");
    }

    @Test
    void aCharacterMayBeHalfEscaped() {
        assertThat(text(new FormParser(1).addBytes("a=%83A", Charset.forName("Shift_JIS"))))
                .isEqualTo("{a=[ア]}");
    }

    @Test
    void aDispatchQueryMayHoldPlainTextAndEitherUsualEncoding() {
        assertThat(text(new FormParser(5).addText("a=表&a=%C3%A9&a=%E9", null))).isEqualTo("{a=[表, é, é]}");
    }

    @Test
    void theLimitCoversQueryAndFormTogether() {
        FormParser parser = new FormParser(3).addBytes("a=1&a=2", UTF_8).addBytes("b=1", UTF_8);
        assertThatThrownBy(() -> parser.addBytes("c=1", UTF_8)).hasMessage("The request has more than 3 parameters");
    }

    private static String text(FormParser parser) {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        parser.toMap().forEach((name, values) -> lists.put(name, List.of(values)));
        return lists.toString();
    }
}
