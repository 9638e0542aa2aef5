package dev.wabi.dispatcher.files;

import dev.wabi.dispatcher.context.AppFiles;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Where a {@link StaticFiles} servlet looks. */
public abstract class FileSource {
    FileSource() {}

    /** The app's own files. */
    public static FileSource of(AppFiles files, FileCache cache) {
        Path root = files.root();
        return root == null ? new ByUrl(files::url, false) : new InFolder(files, root, cache);
    }

    /** A folder of a bundle, in which the part of the path that a prefix pattern's star matched is looked up. */
    public static FileSource of(Bundle bundle, String folder) {
        String prefix = folder.replaceAll("/+$", "");
        return new ByUrl(
                path -> HiddenFolders.cover(path) || bundle.getEntry(prefix + path + "/") != null
                        ? null
                        : bundle.getEntry(prefix + path),
                true);
    }

    abstract @Nullable StaticFile find(String servletPath, String pathInfo) throws IOException;

    abstract boolean isFolder(String path);

    private static final class InFolder extends FileSource {
        private final AppFiles files;
        private final Path root;
        private final FileCache cache;

        InFolder(AppFiles files, Path root, FileCache cache) {
            this.files = files;
            this.root = root;
            this.cache = cache;
        }

        @Override
        @Nullable
        StaticFile find(String servletPath, String pathInfo) throws IOException {
            String path = pathInfo.isEmpty() ? servletPath : servletPath + pathInfo;
            Path file = files.onDisk(path);
            return file == null || path.endsWith("/") ? null : cache.get(file, root);
        }

        @Override
        boolean isFolder(String path) {
            Path folder = files.onDisk(path);
            return folder != null && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
        }
    }

    private static final class ByUrl extends FileSource {
        private final Function<String, @Nullable URL> locator;
        private final boolean belowMapping;

        ByUrl(Function<String, @Nullable URL> locator, boolean belowMapping) {
            this.locator = locator;
            this.belowMapping = belowMapping;
        }

        @Override
        @Nullable
        StaticFile find(String servletPath, String pathInfo) throws IOException {
            URL url = locator.apply(belowMapping && !pathInfo.isEmpty() ? pathInfo : servletPath + pathInfo);
            return url == null ? null : StaticFile.at(url);
        }

        @Override
        boolean isFolder(String path) {
            return false;
        }
    }
}
