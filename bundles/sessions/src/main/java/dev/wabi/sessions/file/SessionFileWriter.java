package dev.wabi.sessions.file;

import java.io.BufferedOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file of sessions, which it makes when the first one comes. Each write reserves the room for the checksum, so
 * a disk that fills up leaves a whole file of the sessions before.
 */
public final class SessionFileWriter {
    private final Path path;
    private @Nullable RandomAccessFile file;
    private @Nullable DataOutputStream stream;
    private @Nullable IOException failure;
    private long end = SessionFormat.HEADER_BYTES;
    private int count;

    /** The bytes of one session. */
    interface Content {
        void writeTo(DataOutput out) throws IOException;
    }

    public SessionFileWriter(Path path) {
        this.path = path;
    }

    /** Returns false if it cannot be written; {@link #failure} says why. */
    public boolean write(PassivatedSession session) {
        return append(out -> SessionFormat.write(out, session));
    }

    public synchronized int count() {
        return count;
    }

    public synchronized @Nullable IOException failure() {
        return failure;
    }

    /** Completes the file and syncs it. If no session was written, there is no file. */
    public synchronized void finish() throws IOException {
        if (file == null) {
            return;
        }
        try (RandomAccessFile written = file) {
            if (count > 0) {
                written.setLength(end + SessionFormat.CHECKSUM_BYTES);
                written.seek(0);
                SessionFormat.writeHeader(written, count);
                written.writeLong(SessionFormat.checksum(written));
                written.getFD().sync();
            }
        }
        if (count == 0) {
            Files.delete(path);
        }
    }

    synchronized boolean append(Content session) {
        if (failure != null) {
            return false;
        }
        try {
            file = file != null ? file : create();
            DataOutputStream out = stream != null
                    ? stream
                    : new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file.getFD())));
            // After an Error its buffer would hold half a session.
            stream = null;
            file.seek(end);
            session.writeTo(out);
            out.writeLong(0);
            out.flush();
            stream = out;
            end = file.getFilePointer() - SessionFormat.CHECKSUM_BYTES;
            count++;
            return true;
        } catch (IOException e) {
            failure = e;
            return false;
        }
    }

    private RandomAccessFile create() throws IOException {
        Files.createDirectories(path.toAbsolutePath().getParent());
        Files.deleteIfExists(path);
        return new RandomAccessFile(Files.createFile(path, ownerOnly()).toFile(), "rw");
    }

    private FileAttribute<?>[] ownerOnly() {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }
}
