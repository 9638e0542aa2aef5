package dev.wabi.connector.exchange;

import dev.wabi.api.http.ResponseHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** The body of one response. The head leaves with the first slice. */
final class ResponseStream extends OutputStream {
    private final ResponseFraming framing;
    private final WriteQueue writes;
    private final ResponseHead head;
    private final long length;
    private final boolean bodyless;
    private long written;
    private long flushedAt;
    private boolean started;
    private boolean ended;
    private boolean closed;

    /** @param length -1 if it is not known */
    ResponseStream(ResponseFraming framing, WriteQueue writes, ResponseHead head, long length, boolean headRequest) {
        int status = head.status();
        boolean noContent = status < 200 || status == 204 || status == 304;
        this.framing = framing;
        this.writes = writes;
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
            int size = Math.min(wanted - done, BodySlice.MAX_BYTES);
            send(new BodySlice(bytes, offset + done, size, written + size == length));
            done += size;
        }
    }

    @Override
    public void flush() throws IOException {
        writes.checkOpen();
        if (!started && !ended) {
            send(bodyless || length == 0 ? BodySlice.END : BodySlice.NONE);
            flushedAt = System.nanoTime();
        } else if (bodyless && !closed) {
            writes.checkNotStale(flushedAt);
        }
    }

    @Override
    public void close() throws IOException {
        if (!bodyless && written < length) {
            abort();
        }
        closed = true;
        if (!ended) {
            send(BodySlice.END);
        }
    }

    void abort() {
        closed = true;
        if (!ended) {
            writes.post(framing.abort(), 0, true);
            ended = true;
        }
    }

    /** Sends the whole body from a file, which the event loop closes unless this throws. */
    void transfer(FileChannel file, long offset) throws IOException {
        // A lead waits in memory while the client lags.
        int lead = writes.memoryIsShort() ? 0 : (int) Math.min(FileTransfer.LEAD_BYTES, length - 1);
        ResponseFraming.Pair message = FileTransfer.message(
                (ByteBuf) framing.start(head, length, false, BodySlice.NONE), file, offset, length, lead);
        started = true;
        ended = true;
        written = length;
        // Apart, so that the lead stops counting as memory when it has left, and not when the file has.
        writes.post(message.first(), lead, false);
        writes.post(message.second(), 0, true);
    }

    /** Below one slice, a copy that leaves with the head is cheaper than a second system call. */
    boolean prefersTransfer() {
        return !bodyless && length > BodySlice.MAX_BYTES && framing.carriesFiles();
    }

    boolean bodyless() {
        return bodyless;
    }

    private void send(BodySlice slice) throws IOException {
        writes.checkOpen();
        Object message = started ? framing.more(slice) : framing.start(head, length, bodyless, slice);
        started = true;
        ended = slice.last();
        written += slice.length();
        writes.send(message, slice.length(), slice.last());
    }
}
