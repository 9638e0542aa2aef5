package dev.wabi.connector.exchange;

import dev.wabi.api.http.ResponseHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** The body of one response. The head leaves with the first piece. */
final class ResponseStream extends OutputStream {
    private final Wire wire;
    private final Outflow outflow;
    private final ResponseHead head;
    private final long length;
    private final boolean bodyless;
    private long written;
    private long flushedAt;
    private boolean started;
    private boolean ended;
    private boolean closed;

    /** @param length -1 if it is not known */
    ResponseStream(Wire wire, Outflow outflow, ResponseHead head, long length, boolean headRequest) {
        int status = head.status();
        boolean noContent = status < 200 || status == 204 || status == 304;
        this.wire = wire;
        this.outflow = outflow;
        this.head = head;
        this.length = noContent ? -1 : status == 205 ? 0 : length;
        this.bodyless = headRequest || noContent || status == 205;
    }

    int status() {
        return head.status();
    }

    long written() {
        return written;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    /** Bytes beyond the declared length are dropped: they would be read as the next response. */
    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, bytes.length);
        if (closed) {
            throw new IOException("The response is closed");
        }
        if (bodyless) {
            flush();
            return;
        }
        int wanted = length < 0 ? count : (int) Math.min(count, length - written);
        for (int done = 0; done < wanted; ) {
            int size = Math.min(wanted - done, Piece.MAX_BYTES);
            send(new Piece(bytes, offset + done, size, written + size == length));
            done += size;
        }
    }

    @Override
    public void flush() throws IOException {
        outflow.checkOpen();
        if (!started && !ended) {
            send(bodyless || length == 0 ? Piece.END : Piece.NONE);
            flushedAt = System.nanoTime();
        } else if (bodyless && !closed) {
            outflow.checkNotStale(flushedAt);
        }
    }

    @Override
    public void close() throws IOException {
        if (!bodyless && written < length) {
            abort();
        }
        closed = true;
        if (!ended) {
            send(Piece.END);
        }
    }

    void abort() {
        closed = true;
        if (!ended) {
            ended = true;
            outflow.post(wire.abort(), 0, true);
        }
    }

    /** Sends the whole body from a file, which the event loop closes unless this throws. */
    void transfer(FileChannel file, long offset) throws IOException {
        // A lead waits in memory while the client lags.
        int lead = outflow.memoryIsShort() ? 0 : (int) Math.min(FileTransfer.LEAD_BYTES, length - 1);
        Wire.Pair message =
                FileTransfer.message((ByteBuf) wire.start(head, length, false, Piece.NONE), file, offset, length, lead);
        started = true;
        ended = true;
        written = length;
        // Apart, so that the lead stops counting as memory when it has left, and not when the file has.
        outflow.post(message.first(), lead, false);
        outflow.post(message.second(), 0, true);
    }

    /** Below one piece, a copy that leaves with the head is cheaper than a second system call. */
    boolean prefersTransfer() {
        return !bodyless && length > Piece.MAX_BYTES && wire.carriesFiles();
    }

    boolean bodyless() {
        return bodyless;
    }

    private void send(Piece piece) throws IOException {
        outflow.checkOpen();
        Object message = started ? wire.more(piece) : wire.start(head, length, bodyless, piece);
        started = true;
        ended = piece.last();
        written += piece.length();
        outflow.send(message, piece.length(), piece.last());
    }
}
