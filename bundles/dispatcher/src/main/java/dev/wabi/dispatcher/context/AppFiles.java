package dev.wabi.dispatcher.context;

import dev.wabi.api.app.AppResources;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An app's files under paths as apps spell them, none of which leads out of the app but by an allowed link. */
public final class AppFiles {
    private final AppResources resources;
    private final @Nullable Path root;
    private final @Nullable Links links;
    private final @Nullable Links ofJars;
    private volatile List<BundleFolder> pluginFolders = List.of();

    public AppFiles(AppResources resources, boolean allowLinking) {
        this.resources = resources;
        this.root = resources.root();
        this.links = root == null ? null : new Links(root, allowLinking);
        Path jarResources = resources.jarResourcesRoot();
        this.ofJars = jarResources == null ? null : new Links(jarResources, false);
    }

    /** These come before the app's own files, as their patterns do. */
    public void setPluginFolders(List<BundleFolder> folders) {
        pluginFolders = List.copyOf(folders);
    }

    public @Nullable URL url(String path) {
        URL ofPlugin = ofPlugin(path);
        return ofPlugin != null ? ofPlugin : ownUrl(path);
    }

    private @Nullable URL ofPlugin(String path) {
        for (BundleFolder folder : pluginFolders) {
            String normal = normalize(path);
            URL url = normal == null ? null : folder.file(normal);
            if (url != null) {
                return url;
            }
        }
        return null;
    }

    private @Nullable URL ownUrl(String path) {
        String normal = normalize(path);
        if (normal == null || links == null || !links.allowed()) {
            return normal == null ? null : resources.find(normal);
        }
        Path file = onDisk(normal);
        try {
            return file != null && linksOf(file).reaches(file) && (!normal.endsWith("/") || Files.isDirectory(file))
                    ? file.toUri().toURL()
                    : null;
        } catch (MalformedURLException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    @Nullable
    Set<String> list(String folder) {
        String normal = normalize(folder + "/");
        Set<String> entries = new TreeSet<>(normal == null ? Set.of() : resources.list(normal));
        if (normal != null && (entries.isEmpty() || ofJars != null)) {
            entries.addAll(listLinked(normal));
        }
        if (normal != null) {
            pluginFolders.stream().flatMap(each -> each.list(normal)).forEach(entries::add);
        }
        return entries.isEmpty() ? null : entries;
    }

    /** @throws UncheckedIOException if the file is there and cannot be opened, as when descriptors have run out */
    @Nullable
    InputStream open(String path) {
        URL url = url(path);
        if (url == null || url.getPath().endsWith("/")) {
            return null;
        }
        try {
            return url.openStream();
        } catch (IOException notOpened) {
            if (isReadableFile(url)) {
                throw new UncheckedIOException(notOpened);
            }
            return null;
        }
    }

    /** Asks without opening anything. A FileNotFoundException does not say whether the file is missing. */
    public static boolean isReadableFile(URL url) {
        try {
            File file = url.getProtocol().equals("file") ? new File(url.toURI()) : null;
            return file != null && file.isFile() && file.canRead();
        } catch (URISyntaxException | IllegalArgumentException noPlainFile) {
            return false;
        }
    }

    /** Where a path lies on disk, whether or not anything is there; null if the app has no folder. */
    public @Nullable Path onDisk(String path) {
        String normal = normalize(path);
        if (root == null || normal == null) {
            return null;
        }
        try {
            Path file = root.resolve(normal.substring(1));
            if (!file.startsWith(root)) {
                return null;
            }
            Path fromJar = ofJars == null ? null : ofJars.root().resolve(normal.substring(1));
            return fromJar != null
                            && fromJar.toFile().exists()
                            && !file.toFile().exists()
                    ? fromJar
                    : file;
        } catch (InvalidPathException impossibleName) {
            return null;
        }
    }

    public @Nullable Path root() {
        return root;
    }

    /** The app's folder, and that with the files of its jars. */
    public List<Path> roots() {
        return Stream.of(links, ofJars)
                .filter(Objects::nonNull)
                .map(Links::root)
                .toList();
    }

    /** @param file one that {@link #onDisk} has given */
    public Links linksOf(Path file) {
        return ofJars != null && file.startsWith(ofJars.root()) ? ofJars : Objects.requireNonNull(links);
    }

    public boolean isFolder(String path) {
        Path folder = onDisk(path);
        return folder != null
                && links != null
                && Files.isDirectory(folder)
                && linksOf(folder).reaches(folder);
    }

    public boolean isFile(String path) {
        Path file = onDisk(path);
        return (file != null && Files.isRegularFile(file)) || ofPlugin(path) != null;
    }

    /** Any folder is opened here, since one that cannot be opened just now must not pass for an empty one. */
    private Set<String> listLinked(String folder) {
        Path onDisk = onDisk(folder);
        if (onDisk == null || links == null || !isFolder(folder) || !Files.isReadable(onDisk)) {
            return Set.of();
        }
        try (Stream<Path> entries = Files.list(onDisk)) {
            return linksOf(onDisk).isDirect(onDisk)
                    ? Set.of()
                    : entries.map(entry -> folder + entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
                            .collect(Collectors.toSet());
        } catch (IOException notOpened) {
            throw new UncheckedIOException(notOpened);
        }
    }

    private static @Nullable String normalize(String path) {
        String slashed = path.replace('\\', '/');
        return RequestPath.normalize(slashed.startsWith("/") ? slashed : "/" + slashed);
    }
}
