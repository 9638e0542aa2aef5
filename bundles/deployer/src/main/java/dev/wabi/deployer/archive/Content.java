package dev.wabi.deployer.archive;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.osgi.framework.Bundle;

/** The files of an app, wherever they lie. Names are relative and use slashes; a folder's name ends in one. */
public interface Content extends Closeable {
    /** Opens an archive or a folder. */
    static Content of(Path file, ArchiveLimits limits) throws IOException {
        return Files.isDirectory(file)
                ? new FolderContent(file, List.of(""), limits)
                : ArchiveContent.ofZip(file, limits);
    }

    /** The entries of a bundle and its fragments. Of equal names the first wins, as with {@code findEntries}. */
    static Content withFragments(Bundle bundle, ArchiveLimits limits) throws IOException {
        return ArchiveContent.ofBundle(bundle, true, limits);
    }

    Set<String> names();

    InputStream open(String name) throws IOException;

    /** A copy of the manifest; empty if there is none. */
    default Manifest manifest() throws IOException {
        for (String name : names()) {
            if (name.equalsIgnoreCase(JarFile.MANIFEST_NAME)) {
                try (InputStream in = open(name)) {
                    return Manifests.read(in);
                }
            }
        }
        return new Manifest();
    }

    @Override
    default void close() throws IOException {}
}
