package dev.wabi.dispatcher.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.dispatcher.context.Links;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileCacheTest {
    private static final long BUDGET = 20_000;

    private final FileCache cache = new FileCache(BUDGET);

    @TempDir
    Path root;

    @Test
    void staysWithinItsBudgetAndRightUnderConcurrentUse() throws IOException {
        for (int i = 0; i < 50; i++) {
            write(i + ".txt", Integer.toString(i % 10).repeat(1000 + i), 1000);
        }
        new Random(9).ints(5000, 0, 50).parallel().forEach(i -> {
            assertThat(read(i + ".txt")).isEqualTo(Integer.toString(i % 10).repeat(1000 + i));
            assertThat(cache.used()).isLessThanOrEqualTo(BUDGET);
        });
        assertThat(cache.used()).isPositive();
        cache.forget(root);
        assertThat(cache.used()).isZero();
    }

    @Test
    void noticesAChangeOfTheSameSize() throws IOException {
        write("a.txt", "one", 1000);
        assertThat(read("a.txt")).isEqualTo("one");
        write("a.txt", "two", 1001);
        assertThat(read("a.txt")).isEqualTo("two");
    }

    @Test
    void followsNoLink() throws IOException {
        write("a.txt", "one", 1000);
        Files.createSymbolicLink(root.resolve("link.txt"), root.resolve("a.txt"));
        assertThat(cache.get(root.resolve("link.txt"), new Links(root, false), file -> false))
                .isNull();
    }

    private void write(String name, String text, long modified) throws IOException {
        Files.setLastModifiedTime(Files.writeString(root.resolve(name), text), FileTime.fromMillis(modified));
    }

    private String read(String name) {
        try (InputStream in = cache.get(root.resolve(name), new Links(root, false), file -> false)
                .content()
                .open()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
