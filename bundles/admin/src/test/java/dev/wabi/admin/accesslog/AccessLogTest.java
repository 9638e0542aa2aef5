package dev.wabi.admin.accesslog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.api.log.RotatingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class AccessLogTest {
    private static final Pattern COMBINED = Pattern.compile("\\S+ - \\S+ \\[[^]]+] Q \\d{3} (\\d+|-) Q Q\n"
            .replace("Q", "\"(?:[ !#-\\[\\]-~]|\\\\[\"\\\\]|\\\\x\\p{XDigit}{2})*+\""));

    private final CombinedFormat format = new CombinedFormat(ZoneOffset.ofHours(-7));

    @Test
    void writesTheCombinedFormat() {
        assertThat(format.line(exchange("/a?b=c", "Jo Ng", "curl \"8\"")))
                .isEqualTo(
                        "192.0.2.1 - Jo\\x20Ng [10/Oct/2020:13:55:36 -0700] \"GET /a?b=c HTTP/1.1\" 200 12 \"-\" \"curl \\\"8\\\"\"\n");
    }

    @Test
    void noTextForgesAFieldOrALine() {
        Random random = new Random(6);
        for (int i = 0; i < 2000; i++) {
            assertThat(format.line(exchange(noise(random), noise(random), noise(random))))
                    .matches(COMBINED);
        }
    }

    @Test
    void rotatesBetweenLinesAndKeepsTheNewestFiles(@TempDir Path folder) throws IOException {
        RotatingFile file = new RotatingFile(folder.resolve("logs/access.log"), 8, 2);
        file.append(List.of("one\n", "two\n", "3rd\n"));
        file.append(List.of("4th\n", "5th\n", "6th\n", "7th\n"));
        file.close();

        assertThat(folder.resolve("logs/access.log")).hasContent("7th\n");
        assertThat(folder.resolve("logs/access.log.1")).hasContent("5th\n6th\n");
        assertThat(folder.resolve("logs/access.log.2")).hasContent("3rd\n4th\n");
        assertThat(folder.resolve("logs/access.log.3")).doesNotExist();
    }

    @Test
    void anotherToolMayMoveOrEmptyTheFile(@TempDir Path folder) throws IOException {
        Path path = folder.resolve("access.log");
        try (RotatingFile file = new RotatingFile(path, 8, 2)) {
            file.append(List.of("one\n"));
            Files.move(path, folder.resolve("moved"));
            file.append(List.of("two\n", "3rd\n"));
            assertThat(path).hasContent("two\n3rd\n");
            Files.writeString(path, "");
            file.append(List.of("4th\n"));
        }
        assertThat(path).hasContent("4th\n");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("access.log", "moved");
    }

    @Test
    void theWriterOutlivesAnError() throws InterruptedException {
        AtomicBoolean failed = new AtomicBoolean();
        List<String> written = new CopyOnWriteArrayList<>();
        AccessLogWriter writer = new AccessLogWriter(
                lines -> {
                    if (!failed.getAndSet(true)) {
                        throw new OutOfMemoryError("test");
                    }
                    written.addAll(lines);
                },
                65_536);
        writer.start();
        writer.finished(exchange("/lost", null, null));
        await().untilTrue(failed);
        writer.finished(exchange("/kept", null, null));
        writer.stop();
        assertThat(written).singleElement().asString().contains("/kept");
    }

    @Test
    @Timeout(60)
    void aHungDiskCostsLinesAndBlocksNoRequest() throws Exception {
        CompletableFuture<Void> disk = new CompletableFuture<>();
        List<String> written = new CopyOnWriteArrayList<>();
        AccessLogWriter writer = new AccessLogWriter(
                lines -> {
                    disk.join();
                    written.addAll(lines);
                },
                65_536);
        writer.start();

        for (int i = 0; i < 10_000; i++) {
            writer.finished(exchange("/" + i, null, null));
        }
        disk.complete(null);
        writer.stop();

        await().until(() -> written.size() > 200);
        assertThat(written).hasSizeLessThan(1000);
        assertThat(written.get(0)).contains("GET /0 ");
    }

    private static String noise(Random random) {
        String alphabet = "a \"\\\r\n\0\u001b[]é€";
        return random.ints(random.nextInt(12), 0, alphabet.length())
                .mapToObj(i -> alphabet.substring(i, i + 1))
                .collect(Collectors.joining());
    }

    private static ExchangeRecord exchange(String target, String user, String agent) {
        return new ExchangeRecord(
                Instant.parse("2020-10-10T20:55:36Z"),
                Duration.ZERO,
                "192.0.2.1",
                "GET",
                target,
                "HTTP/1.1",
                200,
                12,
                null,
                agent,
                "",
                user);
    }
}
