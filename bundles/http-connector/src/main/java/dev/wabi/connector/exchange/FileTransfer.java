package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.channel.DefaultFileRegion;
import java.io.IOException;
import java.nio.channels.FileChannel;

/**
 * A response whose body the kernel sends from a file, but for a lead that is copied behind the head.
 *
 * <p>After a head that leaves alone, in a tiny segment, a Linux client on loopback never enlarges its receive window,
 * and takes the body in small steps. Java has no TCP_CORK, so the lead fills the first segment instead.
 */
final class FileTransfer {
    /** More than the largest segment, which is loopback's with 64 KB. */
    static final int LEAD_BYTES = 96 * 1024;

    private FileTransfer() {}

    /**
     * The head with the lead, and the region that follows them and owns the file.
     *
     * @param head released if this fails
     * @param leadBytes less than {@code length}
     */
    static ResponseFraming.Pair message(ByteBuf head, FileChannel file, long offset, long length, int leadBytes)
            throws IOException {
        int copied;
        try {
            // Of a file that has shrunk there may be less. The region then fails, and ends the connection.
            copied = Math.max(0, head.writeBytes(file, offset, leadBytes));
        } catch (IOException | RuntimeException | Error e) {
            head.release();
            throw e;
        }
        return new ResponseFraming.Pair(head, new DefaultFileRegion(file, offset + copied, length - copied));
    }
}
