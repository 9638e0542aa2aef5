package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.UrlPattern;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Values by URL pattern. A look-up costs the same for one pattern as for a thousand. */
final class PatternIndex<V> {
    private final Map<String, V> exact = new HashMap<>();
    private final Map<String, V> prefixes = new HashMap<>();
    private final Map<String, V> extensions = new HashMap<>();
    private int longestPrefix = -1;

    /** The default pattern counts as the exact path {@code /}. */
    V computeIfAbsent(UrlPattern pattern, Supplier<V> value) {
        Map<String, V> table = switch (pattern.kind()) {
            case EXACT, DEFAULT -> exact;
            case PREFIX -> prefixes;
            case EXTENSION -> extensions;
        };
        if (pattern.kind() == UrlPattern.Kind.PREFIX) {
            longestPrefix = Math.max(longestPrefix, pattern.stem().length());
        }
        // Apps that have a pattern in common then share its text, which stays in the processor's cache.
        return table.computeIfAbsent(pattern.stem().intern(), absent -> value.get());
    }

    /** Offers the values whose patterns match, in the order of SRV.11.1, and returns the first that is taken. */
    @Nullable
    V find(String path, Predicate<V> take) {
        V value = exact.get(path);
        if (value != null && take.test(value)) {
            return value;
        }
        int end = path.length() <= longestPrefix ? path.length() : path.lastIndexOf('/', longestPrefix);
        for (; end >= 0; end = path.lastIndexOf('/', end - 1)) {
            value = prefixes.get(path.substring(0, end));
            if (value != null && take.test(value)) {
                return value;
            }
        }
        int dot = extensions.isEmpty() ? -1 : path.lastIndexOf('.');
        value = dot > path.lastIndexOf('/') ? extensions.get(path.substring(dot)) : null;
        return value != null && take.test(value) ? value : null;
    }
}
