package dev.wabi.launcher.config;

import dev.wabi.api.config.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A value as the operator wrote it.
 *
 * @param origin the file and line, or the option
 */
public record Setting(String key, String value, String origin) {
    /** The settings in a properties file, if it is there. */
    public static List<Setting> readAll(Path file) throws IOException {
        return Files.notExists(file, LinkOption.NOFOLLOW_LINKS) ? List.of() : read(file);
    }

    /** A file's values for Config Admin. */
    static Map<String, Object> readConfiguration(Path file) throws IOException, UsageException {
        NavigableMap<String, Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Setting setting : read(file)) {
            if (setting.key().isEmpty()) {
                throw new UsageException(setting.origin() + ": a value without a key");
            }
            values.put(setting.key(), setting.value());
            String first = values.ceilingKey(setting.key());
            if (!setting.key().equals(first)) {
                throw new UsageException(setting.origin() + ": " + setting.key() + " and " + first
                        + " differ only in case, which Config Admin does not allow");
            }
        }
        return values;
    }

    private static List<Setting> read(Path file) throws IOException {
        // Reading a pipe would wait for its writer.
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new IOException(file + " is not a plain file");
        }
        return TextFiles.properties(file).stream()
                .map(entry -> new Setting(entry.key(), entry.value(), file + ":" + entry.line()))
                .toList();
    }
}
