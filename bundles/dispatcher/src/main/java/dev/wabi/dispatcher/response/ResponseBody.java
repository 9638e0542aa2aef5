package dev.wabi.dispatcher.response;

import dev.wabi.api.session.SessionUnavailableException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * The buffer between a servlet and the connector (SRV.5.1 and 5.5). A body that fits leaves together with its head, in
 * one write.
 */
final class ResponseBody extends OwnStream {
    private static final int DEFAULT_SIZE = 8192;

    /** Once the response is committed, the app's size has done its job, and larger writes are cheaper. */
    private static final int STREAMING_SIZE = 32 * 1024;

    /** A smaller body is not worth a {@link TextBuffer}. */
    private static final int MIN_BYTES_FOR_TEXT = 512;

    private static final byte[] NOTHING = {};

    private enum State {
        OPEN,
        /** Closed for the app, but sent only when the request ends, so that an error page can still replace it. */
        SEALED,
        STREAMING,
        SENT
    }

    private final Response response;
    private State state = State.OPEN;
    private int size = DEFAULT_SIZE;
    private byte[] buffer = NOTHING;
    private int buffered;
    private long written;
    private @Nullable OutputStream wire;
    /** What follows the buffer's bytes. It is sure to fit behind them, so it cannot have committed the response. */
    private @Nullable TextBuffer text;

    ResponseBody(Response response) {
        this.response = response;
    }

    boolean isCommitted() {
        return state != State.OPEN;
    }

    boolean isHeadSent() {
        return state == State.STREAMING || state == State.SENT;
    }

    boolean isClosed() {
        return !isWritable();
    }

    boolean isEmpty() {
        return written == 0;
    }

    int size() {
        return size;
    }

    void setSize(int bytes) {
        if (isCommitted() || written > 0) {
            throw new IllegalStateException("Cannot change the buffer's size after content has been written");
        }
        size = Math.max(bytes, DEFAULT_SIZE);
    }

    /** Empties and reopens a body of which nothing has been sent. */
    void discard() {
        closeText();
        state = State.OPEN;
        buffered = 0;
        written = 0;
    }

    void seal() throws IOException {
        closeText();
        if (state == State.OPEN) {
            state = State.SEALED;
        } else {
            close();
        }
    }

    @Override
    public @Nullable TextBuffer openText(Charset charset) {
        closeText();
        if (written < MIN_BYTES_FOR_TEXT || response.declaredLength() >= 0 || !isWritable()) {
            return null;
        }
        if (text == null || !text.charset.equals(charset)) {
            text = new TextBuffer(charset);
        }
        text.open(capacity() - buffered);
        return text;
    }

    @Override
    public void closeText() {
        int chars = text == null ? 0 : text.close();
        if (text != null && chars > 0) {
            makeRoom(chars * TextBuffer.MAX_BYTES_PER_CHAR);
            int length = text.take(chars, buffer, buffered);
            buffered += length;
            written += length;
        }
    }

    @Override
    public void write(int value) throws IOException {
        closeText();
        if (buffered < buffer.length
                && (response.declaredLength() < 0 || written + 1 < response.declaredLength())
                && isWritable()) {
            buffer[buffered++] = (byte) value;
            written++;
        } else {
            write(new byte[] {(byte) value}, 0, 1);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        closeText();
        if (!isWritable() || length == 0) {
            return;
        }
        long declared = response.declaredLength();
        int taken = declared < 0 ? length : (int) Math.max(0, Math.min(length, declared - written));
        boolean last = declared > 0 && written + taken >= declared;
        if (last && state == State.OPEN && written == 0 && offset == 0 && taken <= STREAMING_SIZE * 8) {
            sendWhole(bytes, taken);
            return;
        }
        if (last) {
            // The client takes these bytes for the end, and may ask another node before close() gets to save.
            saveSession();
        }
        append(bytes, offset, taken);
        if (last) {
            close();
        }
    }

    @Override
    public void flush() throws IOException {
        closeText();
        if (state == State.OPEN && isComplete()) {
            close();
        } else if (isWritable()) {
            drain().flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (state != State.SEALED) {
            finish();
        }
    }

    /** Sends what is left, once. */
    void finish() throws IOException {
        closeText();
        if (state == State.STREAMING) {
            saveSession();
            OutputStream out = drain();
            state = State.SENT;
            out.close();
        } else if (state != State.SENT) {
            long declared = response.declaredLength();
            if (declared > buffered
                    && (buffered > 0 || response.exchange().method().equals("HEAD"))) {
                // The answer to HEAD, or a body cut short, which the client must be able to tell.
                saveSession();
                drain();
                finish();
            } else {
                sendWhole(buffer, declared < 0 ? buffered : (int) Math.min(declared, buffered));
            }
        }
    }

    void sendFile(Path file, long offset, long length) throws IOException {
        saveSession();
        state = State.SENT;
        try {
            response.exchange().sendFile(response.head(), file, offset, length);
        } catch (FileSystemException | FileNotFoundException notOpened) {
            state = State.OPEN;
            throw notOpened;
        } catch (IOException brokenOff) {
            response.exchange().abort();
            throw brokenOff;
        }
    }

    /** Notes that the head has left by another way, and that no body follows. */
    void markSent() {
        state = State.SENT;
    }

    /** Gives up a response that has partly left. One that has wholly left stays good. */
    void abort() {
        if (state != State.SENT) {
            state = State.SENT;
            response.exchange().abort();
        }
    }

    /** A 503 claims no success, so the app's own page for it may leave though the session is not stored. */
    private void saveSession() {
        try {
            response.session().save();
        } catch (SessionUnavailableException unsaved) {
            if (response.status() != HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
                throw unsaved;
            }
        }
    }

    private boolean isWritable() {
        return state == State.OPEN || state == State.STREAMING;
    }

    /** Whether the head alone, or with what is buffered, tells the client that the response is over. */
    private boolean isComplete() {
        long declared = response.declaredLength();
        return (declared >= 0 && written >= declared) || response.status() == 204 || response.status() == 304;
    }

    private void sendWhole(byte[] bytes, int length) throws IOException {
        saveSession();
        state = State.SENT;
        response.exchange().send(response.head(), bytes, length);
    }

    private int capacity() {
        return state == State.STREAMING ? Math.max(size, STREAMING_SIZE) : size;
    }

    private void append(byte[] bytes, int offset, int length) throws IOException {
        written += length;
        int capacity = capacity();
        if (length > capacity - buffered) {
            OutputStream out = drain();
            if (length >= capacity) {
                out.write(bytes, offset, length);
                return;
            }
        }
        makeRoom(length);
        System.arraycopy(bytes, offset, buffer, buffered, length);
        buffered += length;
    }

    private void makeRoom(int length) {
        if (length > buffer.length - buffered) {
            int grown = Math.min(capacity(), Math.max(128, buffer.length * 4));
            buffer = Arrays.copyOf(buffer, Math.max(buffered + length, grown));
        }
    }

    private OutputStream drain() throws IOException {
        long declared = response.declaredLength();
        if (wire == null) {
            state = State.STREAMING;
            buffered = declared < 0 ? buffered : (int) Math.min(declared, buffered);
            wire = response.exchange().sendStream(response.head(), declared);
        }
        int length = buffered;
        buffered = 0;
        if (length > 0) {
            wire.write(buffer, 0, length);
        }
        return wire;
    }
}
