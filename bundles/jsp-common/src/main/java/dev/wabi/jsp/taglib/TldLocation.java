package dev.wabi.jsp.taglib;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Where Jasper finds a TLD.
 *
 * @param container a path in the app, or the URL of a jar
 * @param entry the name in that jar
 * @param identity changes with what a jar holds of tag libraries, but not with the jar's place
 */
public record TldLocation(String container, @Nullable String entry, String identity) {
    static TldLocation inApp(String path) {
        return new TldLocation(path, null, path);
    }

    static TldLocation inJar(Path jar, String entry) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            String checksums = zip.stream()
                    .filter(file -> file.getName().startsWith(LibraryFiles.FOLDER))
                    .map(file -> Long.toHexString(file.getCrc()))
                    .collect(Collectors.joining());
            return new TldLocation(jar.toUri().toString(), entry, entry + checksums);
        } catch (IOException e) {
            throw new UncheckedIOException(jar.getFileName() + " cannot be read", e);
        }
    }
}
