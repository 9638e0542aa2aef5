package dev.wabi.dispatcher.context;

import dev.wabi.api.app.AppResources;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An app's files under paths as apps spell them, none of which leads out of the app. */
public final class AppFiles {
    private final AppResources resources;
    private final @Nullable Path root;

    public AppFiles(AppResources resources) {
        this.resources = resources;
        this.root = resources.root();
    }

    public @Nullable URL url(String path) {
        String normal = normalize(path);
        return normal == null ? null : resources.find(normal);
    }

    @Nullable
    Set<String> list(String folder) {
        String normal = normalize(folder + "/");
        Set<String> entries = normal == null ? Set.of() : resources.list(normal);
        return entries.isEmpty() ? null : new TreeSet<>(entries);
    }

    /** Where a path lies on disk, whether or not anything is there; null if the app has no folder. */
    public @Nullable Path onDisk(String path) {
        String normal = normalize(path);
        if (root == null || normal == null) {
            return null;
        }
        try {
            Path file = root.resolve(normal.substring(1));
            return file.startsWith(root) ? file : null;
        } catch (InvalidPathException impossibleName) {
            return null;
        }
    }

    public @Nullable Path root() {
        return root;
    }

    public boolean isFile(String path) {
        Path file = onDisk(path);
        return file != null && Files.isRegularFile(file);
    }

    private static @Nullable String normalize(String path) {
        String slashed = path.replace('\\', '/');
        return RequestPath.normalize(slashed.startsWith("/") ? slashed : "/" + slashed);
    }
}
