package dev.wabi.packager;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * A jar or WAR of the installation.
 *
 * @param path from the installation's folder
 * @param embedded the libraries of which one of Wabi's jars holds a part
 */
record ShippedFile(Path path, Artifact artifact, List<Artifact> embedded) {
    /** Smaller files can be equal by chance. */
    private static final int LEAST_TELLING_BYTES = 512;

    /**
     * Goes by what the files hold, since a POM cannot tell a library that is embedded from one that is only compiled
     * against. Fails for a file or class whose origin is unknown.
     *
     * @param lists the folder with each module's list of dependencies
     */
    static List<ShippedFile> findAll(Path installation, Path lists) throws IOException {
        List<Artifact> known = Artifact.readAll(lists.resolve("wabi-distribution.txt"));
        List<Path> files;
        try (Stream<Path> all = Files.walk(installation)) {
            files = all.filter(file -> file.toString().matches(".*\\.[jw]ar"))
                    .sorted()
                    .toList();
        }
        List<ShippedFile> shipped = new ArrayList<>();
        for (Path file : files) {
            Artifact artifact = identify(file, known);
            List<Artifact> embedded = artifact.isWabis()
                    ? embeddedIn(file, Artifact.readAll(lists.resolve(artifact.id() + ".txt")))
                    : List.of();
            shipped.add(new ShippedFile(installation.relativize(file), artifact, embedded));
        }
        return shipped;
    }

    private static Artifact identify(Path file, List<Artifact> known) throws IOException {
        for (Artifact artifact : known) {
            if (Files.mismatch(file, artifact.file()) < 0) {
                return artifact;
            }
        }
        throw new IOException(file + " is none of the distribution's dependencies");
    }

    private static List<Artifact> embeddedIn(Path jar, List<Artifact> dependencies) throws IOException {
        Set<String> content = marksOf(jar);
        Set<String> unexplained = new TreeSet<>(content);
        unexplained.removeIf(mark -> mark.startsWith("dev/wabi/") || !mark.matches(".*\\.(class|jar)"));
        List<Artifact> embedded = new ArrayList<>();
        for (Artifact library : dependencies) {
            if (!library.isWabis()) {
                Set<String> marks = marksOf(library.file());
                marks.add(library.file().getFileName().toString());
                unexplained.removeAll(marks);
                if (!Collections.disjoint(content, marks)) {
                    embedded.add(library);
                }
            }
        }
        if (!unexplained.isEmpty()) {
            throw new IOException(jar + " holds " + unexplained.iterator().next()
                    + ", which is from none of its dependencies, so its licence is unknown");
        }
        return embedded;
    }

    /** Classes and jars are known by name, as the build patches some, and other files by content, as it moves some. */
    private static Set<String> marksOf(Path jar) throws IOException {
        Set<String> marks = new HashSet<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().replaceFirst("^WEB-INF/classes/|^.*/(?=[^/]*\\.jar$)", "");
                if (name.matches(".*\\.(class|jar)") && !name.endsWith("module-info.class")) {
                    marks.add(name);
                } else if (entry.getSize() >= LEAST_TELLING_BYTES && !name.matches("(?i).*(licen[cs]e|notice)[^/]*")) {
                    marks.add(entry.getSize() + " " + entry.getCrc());
                }
            }
        }
        return marks;
    }
}
