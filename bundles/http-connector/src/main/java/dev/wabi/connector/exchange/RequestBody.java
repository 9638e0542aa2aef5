package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Carries a request's body from the event loop to the worker, and stops reading while the worker lags. */
public final class RequestBody extends InputStream {
    private static final int WINDOW_BYTES = 128 * 1024;
    /** A request that is queued or held should cost little memory. */
    private static final int UNOPENED_WINDOW_BYTES = 8 * 1024;
    /** What a piece costs beyond its bytes, so that tiny chunks fill the window too. */
    private static final int PIECE_OVERHEAD = 128;

    private final Channel channel;
    private final Limits limits;
    private final long declared;
    private final Patience patience;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Deque<ByteBuf> pieces = new ArrayDeque<>(4);
    private Runnable invitation = () -> {};
    private boolean awaitsInvitation;
    private boolean opened;
    private volatile boolean paused;
    private boolean ended;
    private boolean abandoned;
    private long buffered;
    private long received;
    private long skipped;
    private @Nullable Refusal failure;

    public RequestBody(Channel channel, RequestHead head, Limits limits) {
        this.channel = channel;
        this.limits = limits;
        this.declared = head.contentLength();
        this.awaitsInvitation = head.expectsContinue();
        this.patience = new Patience(limits.readNanos(), limits.minBodyBytesPerSecond());
    }

    /** @param action sends {@code 100 Continue} */
    void inviteWith(Runnable action) {
        invitation = action;
    }

    /** On the event loop. Takes over the buffer. */
    public void add(ByteBuf piece, boolean last) {
        lock.lock();
        try {
            int size = piece.readableBytes();
            received += size;
            awaitsInvitation = false;
            if (received > limits.bodyBytes()) {
                fail(Refusal.bodyTooLarge(limits));
            }
            if (abandoned || failure != null || size == 0) {
                skipped += size;
                piece.release();
            } else {
                pieces.add(piece);
                buffered += size + PIECE_OVERHEAD;
            }
            ended = last && failure == null;
            setPaused(!last && (paused || buffered > (opened ? WINDOW_BYTES : UNOPENED_WINDOW_BYTES)));
            changed.signal();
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
            return ended || (failure == null && !awaitsInvitation && unread <= limits.unreadBodyBytes());
        } finally {
            lock.unlock();
        }
    }

    /** Drops what has arrived and what will. */
    void abandon() {
        lock.lock();
        try {
            abandoned = true;
            pieces.forEach(ByteBuf::release);
            pieces.clear();
            buffered = 0;
            resumeSoon();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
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
            return length == 0 ? 0 : awaitData() ? take(bytes, offset, length) : -1;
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
            return (int) (buffered - (long) pieces.size() * PIECE_OVERHEAD);
        } finally {
            lock.unlock();
        }
    }

    private boolean awaitData() throws IOException, InterruptedException {
        opened = true;
        if (awaitsInvitation) {
            awaitsInvitation = false;
            invitation.run();
        }
        while (pieces.isEmpty()) {
            if (failure != null) {
                throw new ClientException(failure.status(), failure.reason());
            } else if (abandoned) {
                throw new IOException("The request is over");
            } else if (ended) {
                return false;
            } else if (!patience.await(changed)) {
                fail(new Refusal(408, "The body came too slowly"));
            }
        }
        return true;
    }

    private int take(byte[] bytes, int offset, int length) {
        int taken = 0;
        while (taken < length && !pieces.isEmpty()) {
            ByteBuf piece = pieces.element();
            int count = Math.min(length - taken, piece.readableBytes());
            piece.readBytes(bytes, offset + taken, count);
            taken += count;
            if (!piece.isReadable()) {
                pieces.remove().release();
                buffered -= PIECE_OVERHEAD;
            }
        }
        buffered -= taken;
        patience.reward(taken);
        if (buffered <= WINDOW_BYTES / 2) {
            resumeSoon();
        }
        return taken;
    }

    private void setPaused(boolean pause) {
        if (pause || paused) {
            paused = pause;
            channel.config().setAutoRead(!pause);
        }
    }

    /** The channel is switched on its own loop only, where nothing can race with it. */
    private void resumeSoon() {
        if (paused && channel.isActive()) {
            paused = false;
            channel.eventLoop().execute(() -> {
                if (!paused) {
                    channel.config().setAutoRead(true);
                }
            });
        }
    }
}
