package dev.wabi.deployer.loading;

import dev.wabi.api.app.AppResources;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** An app's files in a folder. As on Tomcat, a link that leads out of the folder is not followed. */
final class FolderResources implements AppResources {
    private final Path root;
    private final boolean editable;
    private final @Nullable Bundle host;

    /** @param host the bundle, if the folder also holds files of its fragments, which are not listed (128.6.3) */
    FolderResources(Path root, boolean editable, @Nullable Bundle host) throws IOException {
        this.root = root.toRealPath();
        this.editable = editable;
        this.host = host;
    }

    @Override
    public Path root() {
        return root;
    }

    @Override
    public boolean editable() {
        return editable;
    }

    @Override
    public @Nullable URL find(String path) {
        try {
            Path file = resolve(path);
            return file == null ? null : file.toUri().toURL();
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public Set<String> list(String folder) {
        String prefix = folder.endsWith("/") ? folder : folder + "/";
        Set<String> paths = new TreeSet<>();
        if (host != null) {
            Enumeration<String> entries = host.getEntryPaths(prefix);
            while (entries != null && entries.hasMoreElements()) {
                paths.add("/" + entries.nextElement());
            }
            return paths;
        }
        try {
            Path found = resolve(prefix);
            for (Path entry : found == null ? List.<Path>of() : Disk.list(found)) {
                paths.add(prefix + entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""));
            }
            return paths;
        } catch (IOException e) {
            return Set.of();
        }
    }

    private @Nullable Path resolve(String path) throws IOException {
        try {
            Path file = root.resolve("." + path).normalize();
            boolean exists = path.endsWith("/")
                    ? file.toFile().isDirectory()
                    : file.toFile().exists();
            return exists && file.toRealPath().startsWith(root) ? file : null;
        } catch (InvalidPathException e) {
            return null;
        }
    }
}
