package dev.wabi.connector.exchange;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The body of one response. The head leaves with the first slice. */
final class ResponseStream extends OutputStream {
    private final ResponseFraming framing;
    private final WriteQueue writes;
    private final ResponseHead head;
    private final long length;
    private final boolean bodyless;
    private @Nullable Supplier<List<Header>> trailers;
    private long written;
    private long flushedAt;
    private boolean started;
    private boolean ended;
    private boolean closed;

    private ResponseStream(
            ResponseFraming framing, WriteQueue writes, ResponseHead head, long length, boolean bodyless) {
        this.framing = framing;
        this.writes = writes;
        this.head = head;
        this.length = length;
        this.bodyless = bodyless;
    }

    /** @param length -1 if it is not known */
    static ResponseStream of(
            ResponseFraming framing, WriteQueue writes, ResponseHead head, long length, boolean headRequest) {
        int status = head.status();
        boolean noContent = status < 200 || status == 204 || status == 304;
        return new ResponseStream(
                framing,
                writes,
                head,
                noContent ? -1 : status == 205 ? 0 : length,
                headRequest || noContent || status == 205);
    }

    /** The bytes of another protocol, behind a head that would otherwise have no body. */
    static ResponseStream afterSwitch(ResponseFraming framing, WriteQueue writes, ResponseHead head) {
        return new ResponseStream(framing, writes, head, -1, false);
    }

    void setTrailers(@Nullable Supplier<List<Header>> fields) {
        trailers = bodyless ? null : fields;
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
            send(new BodySlice(bytes, offset + done, size, written + size == length && trailers == null));
            done += size;
        }
    }

    @Override
    public void flush() throws IOException {
        writes.checkOpen();
        if (!started && !ended) {
            send(bodyless || (length == 0 && trailers == null) ? BodySlice.END : BodySlice.NONE);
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
        Supplier<List<Header>> source = trailers;
        trailers = null;
        if (!ended && source != null) {
            sendTrailers(source.get());
        } else if (!ended) {
            send(BodySlice.END);
        }
    }

    private void sendTrailers(List<Header> fields) throws IOException {
        writes.checkOpen();
        if (!started) {
            started = true;
            writes.post(framing.start(head, -1, false, BodySlice.NONE), 0, false);
        }
        Object message = framing.trailers(fields.stream()
                .filter(field -> HeaderRules.passesAsTrailer(field.name()))
                .toList());
        ended = true;
        writes.post(message, 0, true);
    }

    void abort() {
        closed = true;
        trailers = null;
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
        return !bodyless && trailers == null && length > BodySlice.MAX_BYTES && framing.carriesFiles();
    }

    boolean bodyless() {
        return bodyless;
    }

    private void send(BodySlice slice) throws IOException {
        writes.checkOpen();
        Object message =
                started ? framing.more(slice) : framing.start(head, trailers == null ? length : -1, bodyless, slice);
        started = true;
        ended = slice.last();
        written += slice.length();
        writes.send(message, slice.length(), slice.last());
    }
}
