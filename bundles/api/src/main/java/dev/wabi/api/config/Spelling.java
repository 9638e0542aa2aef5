package dev.wabi.api.config;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses what a mistyped word was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** A question that names the nearest known word, or else the fallback. */
    public static String suggest(String typed, Collection<String> known, String fallback) {
        return nearest(typed, known).map(word -> "did you mean " + word + "?").orElse(fallback);
    }

    /** The known word that is nearest, the first of equals, if any is near. */
    public static Optional<String> nearest(String typed, Collection<String> known) {
        String word = typed.toLowerCase(Locale.ROOT);
        String nearest = null;
        int least = Math.max(2, word.length() / 3) + 1;
        for (String candidate : known) {
            String lower = candidate.toLowerCase(Locale.ROOT);
            boolean part = lower.endsWith("." + word)
                    || word.endsWith("." + lower)
                    || (word.length() > 5 && lower.startsWith(word));
            int distance = Math.min(distance(word, lower), part ? 2 : Integer.MAX_VALUE);
            if (distance < least) {
                least = distance;
                nearest = candidate;
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Levenshtein's. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
