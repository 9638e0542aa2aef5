package dev.wabi.deployer.archive;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/** Manifests and the headers that the deployer reads in them. */
public final class Manifests {
    public static final String CONTEXT_PATH = "Web-ContextPath";

    /** Marks a bundle that was made from a WAR, and whose classes load as a WAR's do. */
    public static final String CONVERTED = "Wabi-Converted";

    /** The folder that an exploded app is served from, resolved against the base folder. */
    public static final String FOLDER = "Wabi-Folder";

    /** Why a WAR that is also a bundle does not run as one. */
    public static final String NOTE = "Wabi-Note";

    private static final int MAX_BYTES = 8 << 20;

    private Manifests() {}

    /** Forgives a byte-order mark and a missing last line break, over which the JDK would fail or drop a header. */
    static Manifest read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException(JarFile.MANIFEST_NAME + " is larger than " + MAX_BYTES + " bytes");
        }
        int start = bytes.length >= 3 && bytes[0] == (byte) 0xef && bytes[1] == (byte) 0xbb ? 3 : 0;
        byte[] ended = Arrays.copyOfRange(bytes, start, bytes.length + 1);
        ended[ended.length - 1] = '\n';
        try {
            return new Manifest(new ByteArrayInputStream(ended));
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException(JarFile.MANIFEST_NAME + " is malformed: " + e.getMessage(), e);
        }
    }

    /** The main headers of an archive or a folder. */
    public static Attributes peek(Path file, ArchiveLimits limits) throws IOException {
        try (Content content = Files.isDirectory(file)
                ? new FolderContent(file, List.of(JarFile.MANIFEST_NAME), limits)
                : ArchiveContent.ofZip(file, limits)) {
            return content.manifest().getMainAttributes();
        }
    }

    static void remove(Attributes headers, String... names) {
        for (String name : names) {
            headers.remove(new Attributes.Name(name));
        }
    }
}
