package dev.wabi.servlet4.multipart;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The bytes of one part, in memory or in a temporary file. */
final class PartContent {
    private final long size;
    private byte @Nullable [] bytes;
    private @Nullable Path file;
    private boolean temporary;

    private PartContent(long size, byte @Nullable [] bytes, @Nullable Path file) {
        this.size = size;
        this.bytes = bytes;
        this.file = file;
        this.temporary = file != null;
    }

    static PartContent of(byte[] bytes) {
        return new PartContent(bytes.length, bytes, null);
    }

    /** Leaves no file behind if the source fails. */
    static PartContent read(InputStream source, int memoryLimit, Path folder) throws IOException {
        byte[] start = source.readNBytes(Math.max(0, memoryLimit));
        int next = source.read();
        if (next < 0) {
            return of(start);
        }
        Path file = UploadFiles.newIn(folder);
        try (OutputStream out =
                new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW), 64 * 1024)) {
            out.write(start);
            out.write(next);
            return new PartContent(start.length + 1L + source.transferTo(out), null, file);
        } catch (IOException | RuntimeException | Error failure) {
            Files.deleteIfExists(file);
            throw failure;
        }
    }

    long size() {
        return size;
    }

    synchronized byte @Nullable [] inMemory() {
        return bytes;
    }

    synchronized InputStream open() throws IOException {
        if (bytes != null) {
            return new ByteArrayInputStream(bytes);
        }
        if (file == null) {
            throw new FileNotFoundException("The part has been deleted, or its request has ended");
        }
        return new FileInputStream(file.toFile());
    }

    /** A temporary file is moved, and is the app's from then on. */
    synchronized void saveAs(Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new IOException(target + " is a folder");
        }
        if (file != null && temporary) {
            file = Files.move(file, target, StandardCopyOption.REPLACE_EXISTING);
            temporary = false;
        } else if (!target.equals(file)) {
            try (InputStream in = open()) {
                Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    synchronized void delete() throws IOException {
        Path gone = temporary ? file : null;
        bytes = null;
        file = null;
        if (gone != null) {
            Files.deleteIfExists(gone);
        }
    }
}
