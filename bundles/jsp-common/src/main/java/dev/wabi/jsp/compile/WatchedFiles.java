package dev.wabi.jsp.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that a page was made from, as they were then. It is empty for an app that nobody edits. */
public final class WatchedFiles {
    private final List<Map.Entry<Path, FileState>> files;

    /** What an edit changes, also one that puts an older file in place. */
    record FileState(
            @Nullable FileTime modified,
            long size,
            @Nullable Object identity) {
        static FileState of(Path file) {
            try {
                BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
                return new FileState(attributes.lastModifiedTime(), attributes.size(), attributes.fileKey());
            } catch (IOException e) {
                return new FileState(null, -1, null);
            }
        }
    }

    WatchedFiles(Map<Path, FileState> files) {
        this.files = List.copyOf(Map.copyOf(files).entrySet());
    }

    public boolean changed() {
        for (int i = 0; i < files.size(); i++) {
            Map.Entry<Path, FileState> file = files.get(i);
            if (!file.getValue().equals(FileState.of(file.getKey()))) {
                return true;
            }
        }
        return false;
    }
}
