package dev.wabi.launcher.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** What the launcher did in an earlier run, as keys and values in a file that is replaced whole. */
public record StateFile(Path file) {
    private static final String VERSION_KEY = ".version";
    private static final String VERSION = "1";

    /** Empty if there is none of this version, which only means that the work is done again. */
    public Map<String, String> read() throws IOException {
        Properties stored = new Properties();
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                stored.load(in);
            } catch (IllegalArgumentException damaged) {
                stored.clear();
            }
        }
        Map<String, String> entries = new TreeMap<>();
        if (VERSION.equals(stored.remove(VERSION_KEY))) {
            stored.forEach((key, value) -> entries.put((String) key, (String) value));
        }
        return entries;
    }

    public void write(Map<String, String> entries) throws IOException {
        if (entries.equals(read())) {
            return;
        }
        Properties stored = new Properties();
        stored.putAll(entries);
        stored.put(VERSION_KEY, VERSION);
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try (OutputStream out = Files.newOutputStream(partial)) {
            stored.store(out, null);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
