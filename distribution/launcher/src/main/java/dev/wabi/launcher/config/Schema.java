package dev.wabi.launcher.config;

import dev.wabi.api.config.Spelling;
import dev.wabi.launcher.files.Home;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that can be set in etc/wabi.properties, as the installation's bundles declare it. */
public final class Schema {
    private final Map<String, List<Key>> keysByPid;

    Schema(Map<String, List<Key>> keysByPid) {
        this.keysByPid = keysByPid;
    }

    public static Schema of(Home home, String servletApi) throws IOException {
        List<Path> jars = new ArrayList<>(List.of(home.launcher()));
        home.bundles(servletApi, anyKey -> true).forEach((name, jar) -> {
            if (name.startsWith("wabi-")) {
                jars.add(jar);
            }
        });
        return new Schema(MetatypeReader.read(jars));
    }

    /** Checks the settings and sorts them into configurations by PID. Of two with one key, the later wins. */
    public Map<String, Map<String, Object>> configure(List<Setting> settings) throws UsageException {
        Map<String, Map<String, Object>> configurations = new TreeMap<>();
        for (Setting setting : settings) {
            boolean known = false;
            for (Map.Entry<String, List<Key>> declared : keysByPid.entrySet()) {
                for (Key key : declared.getValue()) {
                    if (key.name().equals(setting.key())) {
                        known = true;
                        configurations
                                .computeIfAbsent(declared.getKey(), pid -> new TreeMap<>())
                                .put(key.name(), key.convert(setting));
                    }
                }
            }
            if (!known) {
                throw new UsageException(setting.origin() + ": unknown setting " + setting.key() + "; "
                        + Spelling.suggest(setting.key(), keys().keySet(), "see docs/configuration.md"));
            }
        }
        return configurations;
    }

    boolean declares(String pid) {
        return keysByPid.containsKey(pid);
    }

    /** A properties file that sets nothing, and shows each key with its meaning and default. */
    public String template() {
        StringBuilder text =
                new StringBuilder("# Wabi reads this file at start. Each setting is shown with its default.\n");
        for (Key key : keys().values()) {
            text.append("\n# ").append(key.description().replace('\n', ' '));
            if (!key.options().isEmpty()) {
                text.append(" (").append(String.join(", ", key.options())).append(')');
            }
            // The metatype format puts a backslash before spaces and commas.
            text.append("\n#")
                    .append(key.name())
                    .append('=')
                    .append(key.defaultValue().replace("\\ ", " ").replace("\\,", ","))
                    .append('\n');
        }
        return text.toString();
    }

    private Map<String, Key> keys() {
        Map<String, Key> keys = new LinkedHashMap<>();
        keysByPid.values().forEach(declared -> declared.forEach(key -> keys.putIfAbsent(key.name(), key)));
        return keys;
    }
}
