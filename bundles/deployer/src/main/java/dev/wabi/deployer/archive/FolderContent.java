package dev.wabi.deployer.archive;

import dev.wabi.deployer.support.Disk;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.FileVisitor;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.jar.JarFile;

/** The files under some parts of a folder. */
public final class FolderContent implements Content {
    /** What an exploded WAR is started from. The rest of it is read in place. */
    public static final List<String> CODE =
            List.of(JarFile.MANIFEST_NAME, "META-INF/context.xml", "WEB-INF/web.xml", "WEB-INF/classes", "WEB-INF/lib");

    private final Path folder;
    private final SortedMap<String, BasicFileAttributes> files = new TreeMap<>();

    public FolderContent(Path folder, List<String> parts, ArchiveLimits limits) throws IOException {
        this.folder = folder;
        FileVisitor<Path> collector = new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (attributes.isRegularFile()) {
                    files.put(folder.relativize(file).toString().replace(File.separatorChar, '/'), attributes);
                    limits.checkEntries(files.size());
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
                if (e instanceof NoSuchFileException || e instanceof FileSystemLoopException) {
                    return FileVisitResult.CONTINUE;
                }
                throw e;
            }
        };
        for (String part : parts) {
            if (folder.resolve(part).toFile().exists()) {
                Files.walkFileTree(
                        folder.resolve(part), Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, collector);
            }
        }
    }

    /** A text that changes when one of the chosen files comes, goes or is written. */
    public String digest(Predicate<String> chosen) {
        StringBuilder all = new StringBuilder();
        files.forEach((name, file) -> {
            if (chosen.test(name)) {
                all.append(name).append('\n').append(file.size()).append(' ');
                all.append(file.lastModifiedTime().to(TimeUnit.MICROSECONDS)).append('\n');
            }
        });
        return Disk.digest(all.toString());
    }

    @Override
    public Set<String> names() {
        return files.keySet();
    }

    @Override
    public InputStream open(String name) throws IOException {
        return Files.newInputStream(folder.resolve(name));
    }
}
