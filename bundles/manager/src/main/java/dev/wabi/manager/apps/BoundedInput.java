package dev.wabi.manager.apps;

import java.io.IOException;
import java.io.InputStream;

/** A stream that fails once it has given more than a number of bytes. */
final class BoundedInput extends InputStream {
    private final InputStream source;
    private long left;

    BoundedInput(InputStream source, long maxBytes) {
        this.source = source;
        this.left = maxBytes;
    }

    boolean isExceeded() {
        return left < 0;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = source.read(buffer, offset, length);
        left -= Math.max(count, 0);
        if (isExceeded()) {
            throw new IOException("The stream is too long");
        }
        return count;
    }
}
