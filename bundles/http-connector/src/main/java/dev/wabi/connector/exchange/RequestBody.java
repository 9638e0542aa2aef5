package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Carries a request's body from the event loop to the worker. */
public final class RequestBody extends InputStream {
    private final Limits limits;
    private final MemoryBudget memory;
    private final FlowControl flowControl;
    private final long declared;
    private final ReadTimeout timeout;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final BodyBuffer buffer = new BodyBuffer();
    private Runnable continueSender = () -> {};
    private boolean awaitsContinue;
    private boolean opened;
    private boolean ended;
    private boolean abandoned;
    private long received;
    private long skipped;
    private @Nullable Refusal failure;

    public RequestBody(RequestHead head, ConnectorContext context, FlowControl flowControl) {
        this.limits = context.limits();
        this.memory = context.memory();
        this.flowControl = flowControl;
        this.declared = head.contentLength();
        this.awaitsContinue = head.expectsContinue();
        this.timeout = new ReadTimeout(limits.readNanos(), limits.minBodyBytesPerSecond());
    }

    /** @param action sends {@code 100 Continue} */
    void sendContinueWith(Runnable action) {
        continueSender = action;
    }

    /** On the event loop. Takes over the buffer. */
    public void add(ByteBuf slice, boolean last) {
        lock.lock();
        try {
            int size = slice.readableBytes();
            received += size;
            awaitsContinue = false;
            if (received > limits.bodyBytes()) {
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
            flowControl.arrived(buffer.size(), opened, last);
            changed.signal();
        } finally {
            lock.unlock();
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
                changed.signal();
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

    private boolean awaitData() throws IOException, InterruptedException {
        if (!opened) {
            opened = true;
            memory.addUnopened(-buffer.size());
        }
        if (awaitsContinue) {
            awaitsContinue = false;
            continueSender.run();
        }
        while (buffer.size() == 0) {
            if (failure != null) {
                throw new ClientException(failure.status(), failure.reason());
            } else if (abandoned) {
                throw new IOException("The request is over");
            } else if (ended) {
                return false;
            } else if (!timeout.await(changed)) {
                fail(new Refusal(408, "The body came too slowly"));
            }
        }
        return true;
    }
}
