package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.Header;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Carries a request's body from the event loop to the worker. */
public final class RequestBody extends InputStream {
    private static final String TOO_SLOW = "The body came too slowly";
    /** A request that is queued or held should cost little memory. */
    private static final int UNOPENED_WINDOW_BYTES = 8 * 1024;

    private static final int WINDOW_BYTES = 128 * 1024;
    /** A reader that blocks is woken less often with a larger window, and there are only so many threads to block. */
    private static final int BLOCKING_WINDOW_BYTES =
            (int) Math.max(WINDOW_BYTES, Math.min(Runtime.getRuntime().maxMemory() / 1024, 4 * WINDOW_BYTES));

    private final Limits limits;
    private final MemoryBudget memory;
    private final FlowControl flowControl;
    private final long declared;
    private final long maxBytes;
    private final ReadTimeout timeout;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final BodyBuffer buffer = new BodyBuffer();
    private Runnable continueSender = () -> {};
    private boolean awaitsContinue;
    private boolean opened;
    private int window = WINDOW_BYTES;
    private boolean ended;
    private boolean abandoned;
    private long received;
    private long skipped;
    private @Nullable Refusal failure;
    private List<Header> trailers = List.of();
    private @Nullable Runnable whenReadable;
    private long awaitedSince;

    public RequestBody(RequestHead head, ConnectorContext context, FlowControl flowControl) {
        this(
                context,
                flowControl,
                head.contentLength(),
                context.limits().bodyBytes(),
                new ReadTimeout(context.limits().readNanos(), context.limits().minBodyBytesPerSecond()));
        this.awaitsContinue = head.expectsContinue();
    }

    private RequestBody(
            ConnectorContext context, FlowControl flowControl, long declared, long maxBytes, ReadTimeout timeout) {
        this.limits = context.limits();
        this.memory = context.memory();
        this.flowControl = flowControl;
        this.declared = declared;
        this.maxBytes = maxBytes;
        this.timeout = timeout;
    }

    /** What a client sends after a switch of protocols, whose size and pauses are that protocol's business. */
    public static RequestBody unlimited(ConnectorContext context, FlowControl flowControl) {
        return new RequestBody(context, flowControl, -1, Long.MAX_VALUE, new ReadTimeout(Long.MAX_VALUE, 0));
    }

    /** @param action sends {@code 100 Continue} */
    void sendContinueWith(Runnable action) {
        continueSender = action;
    }

    /** On the event loop. Takes over the buffer. Of a slice that is not the last, {@link #announce} tells the reader. */
    public void add(ByteBuf slice, boolean last) {
        lock.lock();
        try {
            int size = slice.readableBytes();
            received += size;
            awaitsContinue = false;
            if (received > maxBytes) {
                fail(Refusal.bodyTooLarge(limits));
            }
            if (abandoned || failure != null || size == 0) {
                skipped += size;
                slice.release();
                flowControl.freed(size, buffer.size());
            } else {
                buffer.add(slice);
                memory.addUnopened(opened ? 0 : size);
            }
            ended = last && failure == null;
            shedAbove(2);
            flowControl.arrived(buffer.size(), opened ? window : UNOPENED_WINDOW_BYTES, last);
            if (last) {
                wakeReader();
            }
        } finally {
            lock.unlock();
        }
    }

    /** On the event loop, when it has read all that the socket had. To wake the reader for each slice costs more. */
    public void announce() {
        lock.lock();
        try {
            if (buffer.size() > 0) {
                wakeReader();
            }
        } finally {
            lock.unlock();
        }
    }

    /** On the event loop, before the last slice. */
    public void setTrailers(HttpHeaders fields) {
        trailers = fields.entries().stream()
                .map(field -> new Header(field.getKey(), field.getValue()))
                .toList();
    }

    /** Null until all of the body has been read. */
    @Nullable
    List<Header> trailers() {
        lock.lock();
        try {
            return ended && buffer.size() == 0 ? trailers : null;
        } finally {
            lock.unlock();
        }
    }

    /** As {@link Continuation#isReadable}. */
    boolean isReadable(Runnable callback) throws ClientException {
        lock.lock();
        try {
            open();
            if (buffer.size() > 0) {
                return true;
            }
            checkNotFailed();
            if (ended || abandoned) {
                return true;
            }
            if (whenReadable == null) {
                awaitedSince = System.nanoTime();
            }
            whenReadable = callback;
            return false;
        } finally {
            lock.unlock();
        }
    }

    /** On the event loop: gives up a body that is awaited without a thread and has stalled. */
    void checkProgress(long now) {
        lock.lock();
        try {
            if (whenReadable != null && !spendWait(now)) {
                fail(new Refusal(408, TOO_SLOW));
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean spendWait(long now) {
        long waited = Math.max(0, now - awaitedSince);
        awaitedSince = now;
        return timeout.spend(waited);
    }

    private void wakeReader() {
        changed.signal();
        Runnable callback = whenReadable;
        if (callback != null) {
            whenReadable = null;
            spendWait(System.nanoTime());
            callback.run();
        }
    }

    /** Gives this body up if it is still unopened and such bodies together exceed a multiple of their budget. */
    void shedAbove(int budgets) {
        if (!memory.unopenedExceeds(budgets)) {
            return;
        }
        lock.lock();
        try {
            if (!opened && buffer.size() > 0) {
                failure = new Refusal(503, "Too many uploads are waiting");
                dropBuffered();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Makes reads fail once they have used up what has arrived. It does nothing to a body that arrived whole. */
    public void fail(Refusal cause) {
        lock.lock();
        try {
            if (!ended && failure == null) {
                failure = cause;
                wakeReader();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Whether the rest of the body has arrived, or is worth reading to get to the next request. */
    public boolean canBeSkipped() {
        lock.lock();
        try {
            long unread = skipped + Math.max(0, declared - received);
            return ended || (failure == null && !awaitsContinue && unread <= limits.unreadBodyBytes());
        } finally {
            lock.unlock();
        }
    }

    /** Drops what has arrived and what will. */
    void abandon() {
        lock.lock();
        try {
            abandoned = true;
            whenReadable = null;
            dropBuffered();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void dropBuffered() {
        int size = buffer.size();
        buffer.clear();
        memory.addUnopened(opened ? 0 : -size);
        flowControl.freed(size, 0);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        lock.lock();
        try {
            if (length > 0 && !awaitData()) {
                return -1;
            }
            int taken = buffer.take(bytes, offset, length);
            timeout.extendFor(taken);
            flowControl.freed(taken, buffer.size());
            return taken;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for the body");
        } finally {
            lock.unlock();
        }
    }

    @Override
    public int available() {
        lock.lock();
        try {
            return buffer.size();
        } finally {
            lock.unlock();
        }
    }

    private void open() {
        if (!opened) {
            opened = true;
            memory.addUnopened(-buffer.size());
        }
        if (awaitsContinue) {
            awaitsContinue = false;
            continueSender.run();
        }
    }

    private void checkNotFailed() throws ClientException {
        if (failure != null) {
            throw new ClientException(failure.status(), failure.reason());
        }
    }

    private boolean awaitData() throws IOException, InterruptedException {
        open();
        while (buffer.size() == 0) {
            checkNotFailed();
            if (abandoned) {
                throw new IOException("The request is over");
            } else if (ended) {
                return false;
            }
            window = BLOCKING_WINDOW_BYTES;
            if (!timeout.await(changed)) {
                fail(new Refusal(408, TOO_SLOW));
            }
        }
        return true;
    }
}
