package dev.wabi.dispatcher.mapping;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.descriptor.UrlPattern;
import java.util.Map;
import java.util.Objects;

/** Finds the servlet for a path (SRV.11.1). */
public final class ServletMappings<S> {
    private final PatternIndex<Entry<S>> index = new PatternIndex<>();
    private final Entry<S> fallback;

    /** @param mappings servlets by pattern; {@code /} must be among them */
    public ServletMappings(Map<String, S> mappings) {
        fallback = new Entry<>(UrlPattern.parse("/"), requireNonNull(mappings.get("/")));
        mappings.forEach((text, servlet) -> {
            UrlPattern pattern = UrlPattern.parse(text);
            if (pattern.kind() != UrlPattern.Kind.DEFAULT) {
                index.computeIfAbsent(pattern, () -> new Entry<>(pattern, servlet));
            }
        });
    }

    public Match<S> match(String path) {
        Entry<S> entry = Objects.requireNonNullElse(index.find(path, first -> true), fallback);
        return new Match<>(entry.servlet(), entry.pattern(), path, false);
    }

    private record Entry<S>(UrlPattern pattern, S servlet) {}
}
