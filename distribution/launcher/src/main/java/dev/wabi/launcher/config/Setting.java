package dev.wabi.launcher.config;

import dev.wabi.api.config.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A value as the operator wrote it.
 *
 * @param origin the file and line, or the option
 */
public record Setting(String key, String value, String origin) {
    /** The settings in a properties file, if it is there. */
    public static List<Setting> readAll(Path file) throws IOException {
        List<Setting> settings = new ArrayList<>();
        if (Files.exists(file)) {
            for (TextFiles.Property entry : TextFiles.properties(file)) {
                settings.add(new Setting(entry.key(), entry.value(), file + ":" + entry.line()));
            }
        }
        return settings;
    }
}
