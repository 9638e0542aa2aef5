package dev.wabi.launcher.files;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Small jobs on folders. */
public final class Folders {
    private Folders() {}

    /** The files that end in a suffix, by their names without it. Names that start with a dot are left out. */
    public static Map<String, Path> byName(Path folder, String suffix) throws IOException {
        Map<String, Path> files = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
                for (Path file : entries) {
                    String name = file.getFileName().toString();
                    if (name.endsWith(suffix) && !name.startsWith(".") && Files.isRegularFile(file)) {
                        files.put(name.substring(0, name.length() - suffix.length()), file);
                    }
                }
            }
        }
        return files;
    }

    /** Creates a folder that only its owner can enter, unless it is there. */
    public static Path createPrivate(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            restrict(Files.createDirectories(folder));
        }
        return folder;
    }

    static void restrict(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
    }

    /** Text that changes when the file does. */
    public static String stamp(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        return attributes.size() + " " + attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS) + " "
                + attributes.fileKey();
    }
}
