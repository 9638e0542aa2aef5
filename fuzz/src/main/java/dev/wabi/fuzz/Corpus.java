package dev.wabi.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The inputs from which a target starts. They are in its code, so that no line end or stored format goes stale. */
public final class Corpus {
    private static int count;

    private Corpus() {}

    /** Each character stands for one byte. */
    public static void add(String... seeds) throws IOException {
        for (String seed : seeds) {
            add(seed.getBytes(ISO_8859_1));
        }
    }

    public static void add(byte[] seed) throws IOException {
        Files.write(Path.of(System.getProperty("fuzz.corpus"), "seed-" + count++), seed);
    }
}
