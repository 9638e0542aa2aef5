package dev.wabi.deployer.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Texts that change when an app's file or folder does, and that stay the same across a restart. */
public final class Fingerprints {
    private static final String INCOMPLETE = "incomplete ";

    private Fingerprints() {}

    /** For a folder only code and descriptor count: its other files are served in place. */
    public static String of(Path file, ArchiveLimits limits) {
        try {
            if (Files.isDirectory(file)) {
                return "folder " + new FolderContent(file, FolderContent.CODE, limits).digest(Fingerprints::isCode);
            }
            String stamp =
                    Files.size(file) + " " + Files.getLastModifiedTime(file).toMillis();
            String directory = ZipDirectory.digest(file);
            return directory == null ? INCOMPLETE + stamp : stamp + " " + directory;
        } catch (IOException e) {
            return INCOMPLETE + e;
        }
    }

    public static boolean isWhole(String fingerprint) {
        return !fingerprint.startsWith(INCOMPLETE);
    }

    /** An app may write other files among its classes, and must not restart itself by that. */
    private static boolean isCode(String name) {
        return name.endsWith(".class") || name.endsWith(".jar") || FolderContent.CODE.contains(name);
    }
}
