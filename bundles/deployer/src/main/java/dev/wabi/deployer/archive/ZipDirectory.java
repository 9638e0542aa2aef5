package dev.wabi.deployer.archive;

import dev.wabi.deployer.support.Disk;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The list of entries that ends a ZIP file. ZipFile alone cannot tell whether a file is whole: in half a WAR it finds
 * the end of a jar that is stored inside, and takes that for the archive.
 */
public final class ZipDirectory {
    private static final int END = 0x06054b50;
    private static final int END_BYTES = 22;
    private static final int ZIP64_LOCATOR = 0x07064b50;
    private static final int ZIP64_TRAILER_BYTES = 76;
    private static final int ZIP64_LOCATOR_BYTES = 20;
    private static final int MAX_COMMENT_BYTES = 0xffff;
    private static final int MAX_DIGESTED_BYTES = 16 << 20;
    private static final short SHEBANG = '!' << 8 | '#';

    private ZipDirectory() {}

    /** A digest of the list, and so of every entry's checksum; null unless the file is a whole archive. */
    public static @Nullable String digest(Path file) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            long size = in.length();
            if (size < END_BYTES) {
                return null;
            }
            // An executable WAR starts with a script, which its offsets do not count.
            boolean hasScript = read(in, 0, 2).getShort(0) == SHEBANG;
            long start = Math.max(0, size - MAX_COMMENT_BYTES - END_BYTES - ZIP64_TRAILER_BYTES);
            ByteBuffer tail = read(in, start, (int) (size - start));
            for (int at = tail.limit() - END_BYTES; at >= 0; at--) {
                if (tail.getInt(at) != END) {
                    continue;
                }
                long end = start + at;
                long length = Integer.toUnsignedLong(tail.getInt(at + 12));
                long offset = Integer.toUnsignedLong(tail.getInt(at + 16));
                if (offset + length == end || endsZip64(tail, at, end) || (hasScript && end + END_BYTES == size)) {
                    int digested = (int) Math.min(Math.min(length, end), MAX_DIGESTED_BYTES);
                    return Disk.digest(read(in, end - digested, digested).array());
                }
            }
            return null;
        } catch (EOFException shrunk) {
            return null;
        }
    }

    private static boolean endsZip64(ByteBuffer tail, int at, long end) {
        int locator = at - ZIP64_LOCATOR_BYTES;
        return locator >= 0
                && tail.getInt(locator) == ZIP64_LOCATOR
                && tail.getLong(locator + 8) == end - ZIP64_TRAILER_BYTES;
    }

    private static ByteBuffer read(RandomAccessFile in, long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.seek(position);
        in.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
