package dev.wabi.launcher.config;

import dev.wabi.api.config.AppSettings;
import dev.wabi.launcher.files.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The files in etc/ that each stand for one configuration. */
public final class EtcFolder {
    private final Path folder;
    private final Schema schema;

    public EtcFolder(Path folder, Schema schema) {
        this.folder = folder;
        this.schema = schema;
    }

    List<Path> folders() {
        return List.of(folder, folder.resolve("apps"), folder.resolve("datasources"));
    }

    Map<String, Path> filesByPid() throws IOException {
        Map<String, Path> files = new TreeMap<>(Folders.byName(folder, ".cfg"));
        Folders.byName(folder.resolve("apps"), ".properties")
                .forEach((name, file) -> files.put(AppSettings.FACTORY_PID + "~" + name, file));
        Folders.byName(folder.resolve("datasources"), ".properties")
                .forEach((name, file) -> files.put("dev.wabi.datasource~" + name, file));
        return files;
    }

    Map<String, Object> read(String pid, Path file) throws IOException, UsageException {
        if (schema.declares(pid)) {
            throw new UsageException(file + ": Wabi's own settings belong in wabi.properties");
        }
        NavigableMap<String, Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Setting setting : Setting.readAll(file)) {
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
}
