package dev.wabi.console.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.gogo.runtime.threadio.ThreadIOImpl;
import org.junit.jupiter.api.Test;

class ExecClientTest {
    public static class Words {
        final List<String> seen = new ArrayList<>();

        public void words(String... words) {
            seen.addAll(Arrays.asList(words));
        }
    }

    @Test
    void gogoReadsEachWordAsTheShellGaveIt() throws Exception {
        Random random = new Random(3);
        String alphabet = "ab0 '\"$\\;|&*?(){}[]<>#=~/-";
        ThreadIOImpl threadIo = new ThreadIOImpl();
        threadIo.start();
        CommandProcessorImpl gogo = new CommandProcessorImpl(threadIo);
        Words command = new Words();
        gogo.addCommand("test", command, "words");
        try (var session = gogo.createSession(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream())) {
            for (int round = 0; round < 500; round++) {
                String word = random.ints(2 + random.nextInt(6), 0, alphabet.length())
                        .mapToObj(i -> alphabet.substring(i, i + 1))
                        .collect(Collectors.joining());
                command.seen.clear();
                session.execute(ExecClient.line(List.of("words", word, "end")));
                assertThat(command.seen).containsExactly(word, "end");
            }
        } finally {
            threadIo.stop();
        }
    }
}
