package dev.wabi.api.config;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.security.AddressRules;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;

/**
 * Properties files in any encoding, and the address rules in them. Only an IOException that names the line may be thrown,
 * or for a rule an IllegalArgumentException. The keys are those that the JDK reads.
 */
public final class PropertiesFuzzer {

    private PropertiesFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "# c\na = b\\\n  c\nd:\\u00e9\\t\r\ne\\ f g\n",
                "addresses.allow=10.0.0.0/8, ::1\naddresses.deny=192.0.2.1\naddresses.denyStatus=404\n");
        Corpus.add("\uFEFFa=b\r\n".getBytes(Charset.forName("UTF-16LE")));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Map<String, String> values = new HashMap<>();
        try {
            TextFiles.properties(Fixtures.file("input.properties", input))
                    .forEach(entry -> values.put(entry.key(), entry.value()));
        } catch (IOException malformed) {
            check(
                    String.valueOf(malformed.getMessage()).matches("(?s).*input\\.properties:\\d+: .+"),
                    "the message names the line");
            return;
        }
        Properties expected = new Properties();
        String text = TextFiles.decode(input);
        expected.load(new StringReader(text));
        // A line that is only a backslash gives the JDK an empty key, and no setting has that.
        expected.remove("");
        values.remove("");
        // Wabi takes more characters for padding than the JDK does.
        boolean unusualPadding = text.chars()
                .anyMatch(c -> c == 0xA0 || c == 0xFEFF || (Character.isWhitespace(c) && " \t\f\r\n".indexOf(c) < 0));
        check(unusualPadding || values.keySet().equals(expected.keySet()), "the keys are the JDK's");
        // These are regular expressions of the operator's own.
        values.keySet().removeIf(key -> key.toLowerCase(Locale.ROOT).contains("pattern"));
        try {
            new AddressRules(new AppSettings(values)).admits(InetAddress.getLoopbackAddress(), 80);
        } catch (IllegalArgumentException malformed) {
            check(String.valueOf(malformed.getMessage()).contains(AddressRules.PREFIX), "the message names the key");
        }
    }
}
