package dev.wabi.launcher.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LineFormatterTest {
    @Test
    void noTextStartsALineOrReachesTheTerminalAsAControl() {
        Random random = new Random(7);
        String alphabet = "ab {0}'\r\n\u001b\u0085\u2028\u202e\0\b";
        for (int round = 0; round < 1000; round++) {
            String text = random.ints(20, 0, alphabet.length())
                    .mapToObj(i -> alphabet.substring(i, i + 1))
                    .collect(Collectors.joining());
            LogRecord record = new LogRecord(Level.WARNING, text);
            record.setLoggerName(text);
            record.setThrown(new IOException(text));
            String[] lines = new LineFormatter().format(record).split("\n");
            assertThat(Stream.of(lines).skip(1)).isNotEmpty().allMatch(line -> line.startsWith("    | "));
            assertThat(String.join("", lines)).doesNotContainPattern("[\r\u001b\u0085\u2028\u202e\0\b]");
        }
    }
}
