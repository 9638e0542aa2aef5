package dev.wabi.packager;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A dependency, and the file that the build has resolved it to. */
record Artifact(String group, String id, String type, String classifier, String version, Path file) {
    static final String WABI = "dev.wabi";

    private static final Pattern LISTED = Pattern.compile("\\s*([\\w.-]+):([\\w.-]+):(jar|war)(?::([\\w.-]+))?"
            + ":([\\w.+-]+):(?:compile|provided|runtime):(.+?\\.[jw]ar)(?:[\\s\\e].*)?");

    /** Reads what {@code dependency:list} has written. */
    static List<Artifact> readAll(Path list) throws IOException {
        return Files.readAllLines(list).stream()
                .map(LISTED::matcher)
                .filter(Matcher::matches)
                .map(line -> new Artifact(
                        line.group(1),
                        line.group(2),
                        line.group(3),
                        line.group(4) == null ? "" : line.group(4),
                        line.group(5),
                        Path.of(line.group(6))))
                .toList();
    }

    /** Where a repository keeps the files of a version, without the end of their names. */
    static String stem(String group, String id, String version) {
        return String.join("/", group.replace('.', '/'), id, version, id + "-" + version);
    }

    boolean isWabis() {
        return group.equals(WABI);
    }

    String coordinates() {
        return group + ":" + id + ":" + version + (classifier.isEmpty() ? "" : ":" + classifier);
    }

    String packageUrl() {
        return "pkg:maven/" + group + "/" + id + "@" + version + "?"
                + (classifier.isEmpty() ? "" : "classifier=" + classifier + "&") + "type=" + type;
    }

    /** As Karaf names it. */
    String mavenUrl() {
        return "mvn:" + group + "/" + id + "/" + version + (classifier.isEmpty() ? "" : "/" + type + "/" + classifier);
    }
}
