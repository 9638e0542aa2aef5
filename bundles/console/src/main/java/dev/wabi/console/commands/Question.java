package dev.wabi.console.commands;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.runtime.Explanation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The request that {@code web:explain} is asked about. */
record Question(String method, String target, DispatcherType type) {
    static Question parse(List<String> words) {
        Deque<String> rest = new ArrayDeque<>(words);
        String method = rest.size() > 1
                        && rest.getFirst().matches("[A-Za-z]+")
                        && words.get(1).contains("/")
                ? rest.removeFirst().toUpperCase(Locale.ROOT)
                : "GET";
        if (rest.isEmpty() || rest.size() > 2) {
            throw new IllegalArgumentException("Usage: web:explain [METHOD] URL [REQUEST|FORWARD|INCLUDE|ERROR]");
        }
        String target = Explanation.targetOf(rest.removeFirst());
        return new Question(method, target, rest.isEmpty() ? DispatcherType.REQUEST : type(rest.getFirst()));
    }

    private static DispatcherType type(String word) {
        return Stream.of(DispatcherType.values())
                .filter(type -> type.name().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "The dispatcher is REQUEST, FORWARD, INCLUDE or ERROR, not " + word));
    }
}
