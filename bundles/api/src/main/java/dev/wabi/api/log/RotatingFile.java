package dev.wabi.api.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A log file that becomes NAME.1 when it is full, as NAME.1 becomes NAME.2. Another tool may move, empty or delete it at
 * any time. A link, a pipe or a device is never rotated.
 */
public final class RotatingFile implements Closeable {
    private final Path file;
    private final long maxBytes;
    private final int keep;
    /** Kept open, so that a shortage of descriptors can be logged. An interrupt would close a channel. */
    private @Nullable OutputStream out;

    private @Nullable Object openKey;
    private long limit;

    /** @param keep how many full files are kept */
    public RotatingFile(Path file, long maxBytes, int keep) {
        this.file = file.toAbsolutePath();
        this.maxBytes = maxBytes;
        this.keep = keep;
        this.limit = maxBytes;
    }

    /** Writes the records in UTF-8, and never splits one between files. With none, it only opens the file. */
    public synchronized void append(List<String> records) throws IOException {
        long size = open();
        ByteArrayOutputStream batch = new ByteArrayOutputStream();
        for (String record : records) {
            byte[] bytes = record.getBytes(UTF_8);
            if (size > 0 && size + bytes.length > limit && Files.isRegularFile(file) && !Files.isSymbolicLink(file)) {
                batch.writeTo(requireNonNull(out));
                batch.reset();
                rotate(size + bytes.length);
                size = open();
            }
            batch.writeBytes(bytes);
            size += bytes.length;
        }
        batch.writeTo(requireNonNull(out));
    }

    @Override
    public synchronized void close() throws IOException {
        OutputStream open = out;
        out = null;
        if (open != null) {
            open.close();
        }
    }

    /** Opens the file that has the name at present, and returns its size. */
    private long open() throws IOException {
        if (out != null && Files.exists(file)) {
            BasicFileAttributes present = Files.readAttributes(file, BasicFileAttributes.class);
            if (Objects.equals(present.fileKey(), openKey)) {
                return present.size();
            }
        }
        close();
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        out = new FileOutputStream(file.toFile(), true);
        BasicFileAttributes opened = Files.readAttributes(file, BasicFileAttributes.class);
        openKey = opened.fileKey();
        return opened.size();
    }

    private void rotate(long size) {
        try {
            for (int age = keep - 1; age >= 0; age--) {
                if (Files.exists(aged(age))) {
                    Files.move(aged(age), aged(age + 1), StandardCopyOption.REPLACE_EXISTING);
                }
            }
            limit = maxBytes;
        } catch (IOException e) {
            // The file takes another fill before the next attempt. The warning may itself come here.
            limit = Long.MAX_VALUE;
            System.getLogger("dev.wabi.log").log(System.Logger.Level.WARNING, "Cannot rotate " + file + ": " + e);
            limit = size + maxBytes;
        }
    }

    private Path aged(int age) {
        return age == 0 ? file : file.resolveSibling(file.getFileName() + "." + age);
    }
}
