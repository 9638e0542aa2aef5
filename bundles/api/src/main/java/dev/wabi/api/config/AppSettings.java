package dev.wabi.api.config;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What is set for one app. Those of a running app are the operator's, over those that the app brings. */
public record AppSettings(Map<String, String> values) {
    /** The Config Admin factory PID. An instance is named as {@link ContextPaths#fileName} gives. */
    public static final String FACTORY_PID = "dev.wabi.app";

    public static final AppSettings NONE = new AppSettings(Map.of());

    public AppSettings {
        values = Map.copyOf(values);
    }

    public Optional<String> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    /** These settings, and the defaults for the keys that they lack. */
    public AppSettings over(AppSettings defaults) {
        Map<String, String> merged = new TreeMap<>(defaults.values);
        merged.putAll(values);
        return new AppSettings(merged);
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
