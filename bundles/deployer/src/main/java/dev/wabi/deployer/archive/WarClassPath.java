package dev.wabi.deployer.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The Bundle-ClassPath of a WAR (128.4.5). */
final class WarClassPath {
    static final String CLASSES = "WEB-INF/classes";

    private static final Pattern LIBRARY = Pattern.compile("WEB-INF/lib/[^/]+\\.jar", Pattern.CASE_INSENSITIVE);
    private static final ArchiveLimits MANIFEST_SEARCH = new ArchiveLimits(64 << 20, Integer.MAX_VALUE);

    private WarClassPath() {}

    static List<String> libraries(Content war) {
        return war.names().stream().filter(LIBRARY.asMatchPredicate()).sorted().toList();
    }

    /** The classes, the libraries, and then the jars of the WAR that these name in their own Class-Path. */
    static Set<String> of(Content war) {
        Set<String> entries = new LinkedHashSet<>(List.of(CLASSES));
        Queue<String> unread = new ArrayDeque<>(libraries(war));
        while (!unread.isEmpty()) {
            String jar = unread.remove();
            if (entries.add(jar)) {
                unread.addAll(referredTo(war, jar));
            }
        }
        return entries;
    }

    private static List<String> referredTo(Content war, String jar) {
        List<String> found = new ArrayList<>();
        String folder = jar.substring(0, jar.lastIndexOf('/') + 1);
        for (String reference : classPathOf(war, jar).split("\\s+", -1)) {
            try {
                String path = WebBundleUrl.decode(reference);
                String name = EntryNames.normalise(path.startsWith("/") ? path : folder + path);
                if (!name.endsWith("/") && war.names().contains(name)) {
                    found.add(name);
                }
            } catch (IOException e) {
                // It names something outside the WAR, which does not count.
            }
        }
        return found;
    }

    private static String classPathOf(Content war, String jar) {
        ArchiveLimits.Meter meter = MANIFEST_SEARCH.meter();
        try (ZipInputStream in = new ZipInputStream(new BufferedInputStream(war.open(jar)), ISO_8859_1)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                if (entry.getName().equalsIgnoreCase(JarFile.MANIFEST_NAME)) {
                    Attributes headers = Manifests.read(in).getMainAttributes();
                    return Objects.requireNonNullElse(headers.getValue(Attributes.Name.CLASS_PATH), "");
                }
                meter.copy(in, OutputStream.nullOutputStream());
            }
        } catch (IOException | IllegalArgumentException e) {
            // A jar that cannot be read is reported when the app starts.
        }
        return "";
    }
}
