package dev.wabi.connector.exchange;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;

/** Compresses a streamed body on its worker. What has been written reaches the client, as it does uncompressed. */
final class GzipStream extends OutputStream {
    private static final int BUFFER_BYTES = 8192;

    private final ResponseStream response;
    private final Encoder encoder;
    private final long length;
    private long written;
    private boolean released;

    /** @param length of the body before compression, or -1 */
    GzipStream(ResponseStream response, long length) throws IOException {
        this.response = response;
        this.encoder = new Encoder(new BufferedOutputStream(response, BUFFER_BYTES));
        this.length = length;
    }

    static byte[] compress(byte[] body, int length) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (Encoder encoder = new Encoder(packed)) {
            encoder.write(body, 0, length);
        }
        return packed.toByteArray();
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        if (released) {
            throw new IOException("The response is closed");
        }
        int wanted = length < 0 ? count : (int) Math.min(count, length - written);
        encoder.write(bytes, offset, wanted);
        written += wanted;
        encoder.flush();
    }

    @Override
    public void flush() throws IOException {
        if (!released) {
            encoder.flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (written < length) {
            response.abort();
        } else if (!released) {
            encoder.close();
        }
        release();
    }

    /** Frees the deflater's native memory, which the garbage collector would be slow to do. */
    void release() {
        released = true;
        encoder.release();
    }

    private static final class Encoder extends GZIPOutputStream {
        Encoder(OutputStream out) throws IOException {
            super(out, BUFFER_BYTES, true);
        }

        void release() {
            def.end();
        }
    }
}
