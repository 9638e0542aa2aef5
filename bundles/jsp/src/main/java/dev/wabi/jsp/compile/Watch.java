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
public final class Watch {
    private final List<Map.Entry<Path, State>> files;

    /** What an edit changes, also one that puts an older file in place. */
    record State(
            @Nullable FileTime modified,
            long size,
            @Nullable Object identity) {
        static State of(Path file) {
            try {
                BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
                return new State(attributes.lastModifiedTime(), attributes.size(), attributes.fileKey());
            } catch (IOException e) {
                return new State(null, -1, null);
            }
        }
    }

    Watch(Map<Path, State> files) {
        this.files = List.copyOf(Map.copyOf(files).entrySet());
    }

    public boolean changed() {
        for (int i = 0; i < files.size(); i++) {
            Map.Entry<Path, State> file = files.get(i);
            if (!file.getValue().equals(State.of(file.getKey()))) {
                return true;
            }
        }
        return false;
    }
}
