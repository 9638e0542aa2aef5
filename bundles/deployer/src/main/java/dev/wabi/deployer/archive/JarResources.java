package dev.wabi.deployer.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The files in the {@code META-INF/resources} of some jars. Of two with one name the first wins (Servlet 4.0, 4.6). */
public final class JarResources implements Content {
    public static final String FOLDER = "META-INF/resources/";

    private record Entry(ZipFile jar, ZipEntry entry) {}

    private final List<ZipFile> jars = new ArrayList<>();
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    private JarResources() {}

    public static Content of(List<Path> jars, ArchiveLimits limits) throws IOException {
        JarResources content = new JarResources();
        for (Path jar : jars) {
            try {
                content.add(new ZipFile(jar.toFile()), limits);
            } catch (IOException | IllegalArgumentException e) {
                content.close();
                throw new IOException("in " + FOLDER + " of " + jar.getFileName() + ", " + e.getMessage(), e);
            }
        }
        return content;
    }

    private void add(ZipFile jar, ArchiveLimits limits) throws IOException {
        jars.add(jar);
        for (ZipEntry entry : Collections.list(jar.entries())) {
            String name = entry.getName();
            if (name.startsWith(FOLDER)) {
                add(EntryNames.normalise(name.substring(FOLDER.length())), new Entry(jar, entry));
                limits.checkEntries(entries.size());
            }
        }
    }

    /** One name cannot be both a file and a folder. */
    private void add(String name, Entry entry) {
        if (name.isEmpty() || entries.containsKey(name + "/")) {
            return;
        }
        for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
            if (entries.containsKey(name.substring(0, slash))) {
                return;
            }
            entries.putIfAbsent(name.substring(0, slash + 1), entry);
        }
        entries.putIfAbsent(name, entry);
    }

    @Override
    public Set<String> names() {
        return entries.keySet();
    }

    @Override
    public InputStream open(String name) throws IOException {
        Entry found = requireNonNull(entries.get(name));
        return found.jar().getInputStream(found.entry());
    }

    @Override
    public void close() throws IOException {
        for (ZipFile jar : jars) {
            jar.close();
        }
    }
}
