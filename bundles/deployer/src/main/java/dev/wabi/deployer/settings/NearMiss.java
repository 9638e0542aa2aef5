package dev.wabi.deployer.settings;

import dev.wabi.api.config.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the key that an unknown one was meant to be. */
final class NearMiss {
    private NearMiss() {}

    static Optional<SettingKey> of(String typed) {
        String head = typed.substring(0, typed.indexOf('.') + 1);
        // What follows a mistyped prefix is any name, and says nothing.
        return nearest(head, true)
                .filter(prefix -> isClose(head, prefix))
                .or(() -> withSameWords(typed))
                .or(() -> nearest(typed, false))
                .or(() -> restrictionIn(typed, head));
    }

    private static Optional<SettingKey> nearest(String typed, boolean prefixes) {
        List<SettingKey> keys = SettingKey.ALL.stream()
                .filter(key -> key.isPrefix() == prefixes)
                .toList();
        return Spelling.nearest(typed, keys.stream().map(SettingKey::name).toList())
                .flatMap(name ->
                        keys.stream().filter(key -> key.name().equals(name)).findFirst());
    }

    /** Short prefixes are all within two letters of each other. */
    private static boolean isClose(String head, SettingKey prefix) {
        return !head.isEmpty()
                && Character.toLowerCase(head.charAt(0)) == prefix.name().charAt(0);
    }

    /** As in {@code secureCookie} or {@code session.cookie.secure}. */
    private static Optional<SettingKey> withSameWords(String typed) {
        Set<String> words = words(typed);
        return SettingKey.ALL.stream()
                .filter(key -> !key.isPrefix() && words.containsAll(words(key.name())))
                .reduce((first, later) ->
                        words(later.name()).size() > words(first.name()).size() ? later : first);
    }

    /** Any other key of a group whose keys restrict access, such as {@code plugins.mandatory}. */
    private static Optional<SettingKey> restrictionIn(String typed, String head) {
        List<String> groups = SettingKey.ALL.stream()
                .filter(key -> key.restricts() && key.name().contains("."))
                .map(key -> key.name().substring(0, key.name().indexOf('.') + 1))
                .toList();
        return Spelling.nearest(head.isEmpty() ? typed : head, groups)
                .flatMap(group -> nearest(group + typed.substring(head.length()), false)
                        .or(() -> SettingKey.ALL.stream()
                                .filter(key -> key.name().startsWith(group))
                                .findFirst()));
    }

    private static Set<String> words(String key) {
        return Stream.of(key.split("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})"))
                .map(word -> word.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }
}
