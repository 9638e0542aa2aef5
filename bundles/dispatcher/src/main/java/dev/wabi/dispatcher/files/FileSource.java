package dev.wabi.dispatcher.files;

import dev.wabi.dispatcher.context.AppFiles;
import dev.wabi.dispatcher.context.BundleFolder;
import dev.wabi.dispatcher.context.Links;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where a {@link StaticFiles} servlet looks. */
public abstract class FileSource {
    FileSource() {}

    /** The app's own files. */
    public static FileSource of(AppFiles files, FileCache cache, JspSources jspSources) {
        return files.root() == null ? new ByUrl(files::url, path -> false) : new InFolder(files, cache, jspSources);
    }

    /** The folder of a plugin. */
    public static FileSource of(BundleFolder folder) {
        return new ByUrl(folder::file, folder::isFolder);
    }

    /** What the file for a request is called, by which its type is known. */
    String nameOf(String servletPath, String pathInfo) {
        return pathInfo.isEmpty() ? servletPath : servletPath + pathInfo;
    }

    abstract @Nullable StaticFile find(String servletPath, String pathInfo) throws IOException;

    abstract boolean isFolder(String path);

    private static final class InFolder extends FileSource {
        private final AppFiles files;
        private final FileCache cache;
        private final JspSources jspSources;
        private final Predicate<Path> mayFollow = this::mayFollow;

        InFolder(AppFiles files, FileCache cache, JspSources jspSources) {
            this.files = files;
            this.cache = cache;
            this.jspSources = jspSources;
        }

        @Override
        @Nullable
        StaticFile find(String servletPath, String pathInfo) throws IOException {
            String path = nameOf(servletPath, pathInfo);
            Path file = files.onDisk(path);
            return file == null || path.endsWith("/") ? null : cache.get(file, files.linksOf(file), mayFollow);
        }

        @Override
        boolean isFolder(String path) {
            return files.isFolder(path);
        }

        /** A link must not give a JSP's source the name of a static file. */
        private boolean mayFollow(Path file) {
            Links links = files.linksOf(file);
            if (!links.reaches(file)) {
                return false;
            }
            try {
                String target = links.target(file);
                return !jspSources.isPage(target)
                        && (!jspSources.isSource(target) || jspSources.isSource(file.toString()));
            } catch (IOException goneMeanwhile) {
                return false;
            }
        }
    }

    private static final class ByUrl extends FileSource {
        private final Function<String, @Nullable URL> locator;
        private final Predicate<String> isFolder;

        ByUrl(Function<String, @Nullable URL> locator, Predicate<String> isFolder) {
            this.locator = locator;
            this.isFolder = isFolder;
        }

        @Override
        @Nullable
        StaticFile find(String servletPath, String pathInfo) throws IOException {
            URL url = locator.apply(servletPath + pathInfo);
            return url == null ? null : StaticFile.at(url);
        }

        @Override
        boolean isFolder(String path) {
            return isFolder.test(path);
        }
    }
}
