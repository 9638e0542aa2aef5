package dev.wabi.deployer.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The files of an archive or a folder, by names such as {@code WEB-INF/web.xml}. */
final class AppFiles implements Closeable {
    private final Path path;
    private final @Nullable ZipFile archive;
    private final SortedSet<String> names;

    private AppFiles(Path path, @Nullable ZipFile archive, Stream<String> names) {
        this.path = path;
        this.archive = archive;
        this.names = names.collect(Collectors.toCollection(TreeSet::new));
    }

    static AppFiles open(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            // Names that are not marked as UTF-8 may be in any code page.
            ZipFile archive = new ZipFile(path.toFile(), ISO_8859_1);
            return new AppFiles(
                    path,
                    archive,
                    archive.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName));
        }
        try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            return new AppFiles(
                    path,
                    null,
                    all.filter(Files::isRegularFile)
                            .map(file -> path.relativize(file).toString().replace(File.separatorChar, '/')));
        }
    }

    SortedSet<String> names() {
        return names;
    }

    boolean has(String name) {
        return names.contains(name);
    }

    InputStream read(String name) throws IOException {
        return archive == null
                ? Files.newInputStream(path.resolve(name))
                : archive.getInputStream(archive.getEntry(name));
    }

    @Override
    public void close() throws IOException {
        if (archive != null) {
            archive.close();
        }
    }
}
