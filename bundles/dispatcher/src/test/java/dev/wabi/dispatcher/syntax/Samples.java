package dev.wabi.dispatcher.syntax;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded random text for property tests. */
public final class Samples {
    public static final int RUNS = 5000;

    private final Random random;

    public Samples(long seed) {
        random = new Random(seed);
    }

    public int below(int bound) {
        return random.nextInt(bound);
    }

    public String oneOf(String... choices) {
        return choices[below(choices.length)];
    }

    /** Up to {@code most} pieces in a row. */
    public String text(int most, String... pieces) {
        return IntStream.range(0, below(most + 1))
                .mapToObj(each -> oneOf(pieces))
                .collect(Collectors.joining());
    }
}
