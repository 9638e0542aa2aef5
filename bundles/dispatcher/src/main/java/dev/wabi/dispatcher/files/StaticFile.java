package dev.wabi.dispatcher.files;

import dev.wabi.dispatcher.context.AppFiles;
import dev.wabi.dispatcher.response.OwnStream;
import dev.wabi.dispatcher.syntax.HttpDates;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One state of a file.
 *
 * @param modified milliseconds since the epoch, or 0 if that is not known
 * @param modifiedText the same as a header's value
 */
record StaticFile(long length, long modified, String modifiedText, String etag, Content content) {
    static StaticFile inMemory(byte[] bytes, long modified) {
        // Builds often give every entry one fixed date, so only the content tells two versions of a file apart.
        CRC32C checksum = new CRC32C();
        checksum.update(bytes);
        return new StaticFile(
                bytes.length,
                modified,
                HttpDates.format(modified),
                etag(bytes.length, checksum.getValue()),
                new InMemory(bytes));
    }

    static StaticFile of(long length, long modified, Content content) {
        return new StaticFile(length, modified, HttpDates.format(modified), etag(length, modified), content);
    }

    /** Reads what a URL leads to; null if it is a folder or nothing. */
    static @Nullable StaticFile at(URL url) throws IOException {
        if (url.getPath().endsWith("/")) {
            return null;
        }
        URLConnection connection = url.openConnection();
        try (InputStream in = connection.getInputStream()) {
            long length = connection.getContentLengthLong();
            long modified = Math.max(0, connection.getLastModified());
            return length > FileCache.LARGEST_FILE
                    ? of(length, modified, url::openStream)
                    : inMemory(in.readAllBytes(), modified);
        } catch (FileNotFoundException notOpened) {
            if (AppFiles.isReadableFile(url)) {
                throw notOpened;
            }
            return null;
        }
    }

    private static String etag(long length, long version) {
        return '"' + Long.toHexString(length) + '-' + Long.toHexString(version) + '"';
    }

    /** Where the bytes come from. */
    interface Content {
        InputStream open() throws IOException;

        default void copy(long offset, long length, OutputStream out) throws IOException {
            try (InputStream in = open()) {
                in.skipNBytes(offset);
                byte[] buffer = new byte[(int) Math.min(length, 64 * 1024)];
                for (long left = length; left > 0; ) {
                    int read = in.read(buffer, 0, (int) Math.min(left, buffer.length));
                    if (read < 0) {
                        throw new EOFException("The file shrank while it was being sent");
                    }
                    out.write(buffer, 0, read);
                    left -= read;
                }
            }
        }
    }

    record OnDisk(Path file) implements Content {
        @Override
        public InputStream open() throws IOException {
            return Files.newInputStream(file);
        }
    }

    static final class InMemory implements Content {
        private final byte[] bytes;

        InMemory(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public InputStream open() {
            return new ByteArrayInputStream(bytes);
        }

        /** An app's own stream gets a copy, since some change the array that they are given. */
        @Override
        public void copy(long offset, long length, OutputStream out) throws IOException {
            if (out instanceof OwnStream) {
                out.write(bytes, (int) offset, (int) length);
            } else {
                Content.super.copy(offset, length, out);
            }
        }
    }
}
