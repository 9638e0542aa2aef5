package dev.wabi.deployer.scan;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where the files of an app lie.
 *
 * @param folder holds its WEB-INF
 * @param documents the folder that is served, which differs for an exploded app that runs from a copy
 * @param shared the class path that it has in common with other apps, after its own
 * @param dependencies the bundles whose initializers count for it
 */
public record AppFiles(
        Path folder, Path documents, List<Path> classPath, List<Path> shared, List<Dependency> dependencies) {
    /** Where an app keeps the defaults that only Tomcat is to read. */
    public static final String TOMCAT_DESCRIPTOR = "WEB-INF/tomcat-web.xml";

    /** The entries of a Bundle-ClassPath that lie inside the folder. */
    public static List<Path> resolve(Path folder, Collection<String> entries) {
        return entries.stream()
                .map(entry -> folder.resolve("./" + entry).normalize())
                .filter(entry -> entry.startsWith(folder))
                .distinct()
                .toList();
    }

    /** The entry of the class path that a scan names so. */
    public Path pathOf(String source) throws NoSuchFileException {
        return Stream.concat(classPath.stream(), shared.stream())
                .filter(entry -> nameOf(entry).equals(source))
                .findFirst()
                .orElseThrow(() -> new NoSuchFileException(source));
    }

    /** How an entry of the class path is named in messages. */
    String nameOf(Path entry) {
        if (!classPath.contains(entry)) {
            return Files.isDirectory(entry) ? "lib/" : "lib/" + entry.getFileName();
        }
        return entry.equals(folder) ? "." : folder.relativize(entry).toString().replace(File.separatorChar, '/');
    }
}
