package dev.wabi.admin.accesslog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** A file that becomes NAME.1 when it is full, as NAME.1 becomes NAME.2. */
final class RotatingFile implements AccessLogWriter.Sink {
    private final Path file;
    private final long maxBytes;
    private final int keep;

    RotatingFile(Path file, long maxBytes, int keep) {
        this.file = file;
        this.maxBytes = maxBytes;
        this.keep = keep;
    }

    /** The file is opened anew for each batch, so another tool may move or delete it at any time. */
    @Override
    public void append(List<String> lines) throws IOException {
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        // A pipe or a device such as /dev/stdout is never rotated.
        boolean rotates = Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || Files.notExists(file);
        long size = Files.isRegularFile(file) ? Files.size(file) : 0;
        StringBuilder text = new StringBuilder();
        for (String line : lines) {
            if (rotates && size > 0 && size + line.length() > maxBytes) {
                write(text);
                rotate();
                size = 0;
            }
            text.append(line);
            size += line.length();
        }
        write(text);
    }

    private void write(StringBuilder text) throws IOException {
        Files.writeString(file, text, ISO_8859_1, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        text.setLength(0);
    }

    private void rotate() throws IOException {
        for (int age = keep - 1; age >= 0; age--) {
            if (Files.exists(aged(age))) {
                Files.move(aged(age), aged(age + 1), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    private Path aged(int age) {
        return age == 0 ? file : file.resolveSibling(file.getFileName() + "." + age);
    }
}
