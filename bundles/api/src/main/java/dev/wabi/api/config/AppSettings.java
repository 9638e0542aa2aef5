package dev.wabi.api.config;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What is set for one app. Those of a running app are the operator's, over those that the app brings.
 *
 * @param foremostKeys the keys of the settings that lie {@link #over} all others
 */
public record AppSettings(Map<String, String> values, Set<String> foremostKeys) {
    /** The Config Admin factory PID. An instance is named as {@link ContextPaths#fileName} gives. */
    public static final String FACTORY_PID = "dev.wabi.app";

    public static final AppSettings NONE = new AppSettings(Map.of());

    public AppSettings {
        values = Map.copyOf(values);
        foremostKeys = Set.copyOf(foremostKeys);
    }

    public AppSettings(Map<String, String> values) {
        this(values, values.keySet());
    }

    public Optional<String> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    /** These settings, and the defaults for the keys that they lack. */
    public AppSettings over(AppSettings defaults) {
        Map<String, String> merged = new TreeMap<>(defaults.values);
        merged.putAll(values);
        return new AppSettings(merged, foremostKeys);
    }

    /** These settings, with one of the defaults changed. A key among the foremost keeps its value. */
    public AppSettings withDefault(String key, String value) {
        Map<String, String> changed = new TreeMap<>(values);
        if (!foremostKeys.contains(key)) {
            changed.put(key, value);
        }
        return new AppSettings(changed, foremostKeys);
    }

    /** The settings under a prefix such as {@code param.}, by the rest of their keys. */
    public Map<String, String> under(String prefix) {
        Map<String, String> found = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return found;
    }
}
