package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelProgressiveFuture;
import io.netty.channel.ChannelProgressiveFutureListener;
import io.netty.channel.ChannelPromise;
import io.netty.channel.FileRegion;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Carries one response from its worker to the event loop, and holds the worker back while the client lags. Writes that
 * pile up before the loop gets to them leave in one system call.
 */
final class WriteQueue {
    private static final int WINDOW_BYTES = 4 * BodySlice.MAX_BYTES;

    private final Channel channel;
    private final ConnectorContext context;
    private final ResponseFraming framing;
    private final ChannelExchange exchange;
    private final AtomicBoolean ended = new AtomicBoolean();
    private final AtomicInteger unflushed = new AtomicInteger();
    private final AtomicLong unsentBytes = new AtomicLong();
    private volatile boolean posted;
    private volatile @Nullable Thread waiter;
    private volatile @Nullable ClientException failure;

    // These belong to the event loop.
    private int pendingWrites;
    private long lastProgress;

    WriteQueue(Channel channel, ConnectorContext context, ResponseFraming framing, ChannelExchange exchange) {
        this.framing = framing;
        this.channel = channel;
        this.context = context;
        this.exchange = exchange;
    }

    /** Queues a message, and waits while too much is unsent. The end of a response waits only if memory is short. */
    void send(Object message, int bytes, boolean last) throws IOException {
        if (last && !posted && framing.deliverAtOnce(message)) {
            end(true);
            return;
        }
        post(message, bytes, last);
        if (bytes > 0 && memoryIsShort() && !channel.eventLoop().inEventLoop()) {
            awaitUnsent(0);
        } else if (!last && unsentBytes.get() > WINDOW_BYTES) {
            awaitUnsent(WINDOW_BYTES / 2);
        }
    }

    void post(Object message, int bytes, boolean last) {
        posted = true;
        unsentBytes.addAndGet(bytes);
        unflushed.incrementAndGet();
        try {
            channel.eventLoop().execute(() -> write(message, bytes, last));
        } catch (RejectedExecutionException e) {
            release(message);
            failure = new ClientException(400, "The connector has stopped");
        }
    }

    boolean memoryIsShort() {
        return context.backlogIsFull();
    }

    void checkOpen() throws ClientException {
        ClientException cause = failure;
        if (cause != null) {
            throw new ClientException(cause.status(), String.valueOf(cause.getMessage()));
        }
    }

    /** For a response that is over with its head: nothing else would ever tell an endless writer to stop. */
    void checkNotStale(long endedAt) throws ClientException {
        if (System.nanoTime() - endedAt > context.limits().writeNanos()) {
            throw new ClientException(408, "The response has no body, and ended long ago");
        }
    }

    private void awaitUnsent(int atMost) throws IOException {
        waiter = Thread.currentThread();
        try {
            while (unsentBytes.get() > atMost) {
                checkOpen();
                if (Thread.currentThread().isInterrupted()) {
                    throw new InterruptedIOException("Interrupted while the client lagged");
                }
                LockSupport.park(this);
            }
        } finally {
            waiter = null;
        }
    }

    private void write(Object message, int bytes, boolean last) {
        boolean flush = unflushed.decrementAndGet() == 0;
        if (failure != null) {
            release(message);
            return;
        }
        Object tail = message;
        if (message instanceof ResponseFraming.Pair pair) {
            channel.write(pair.first()).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            tail = pair.second();
        }
        ChannelFuture written =
                channel.write(tail, tail instanceof FileRegion ? watchProgress() : channel.newPromise());
        if (flush) {
            channel.flush();
        }
        if (written.isDone()) {
            sent(written.isSuccess(), bytes, last);
            return;
        }
        if (pendingWrites++ == 0) {
            lastProgress = System.nanoTime();
        }
        context.addBacklog(bytes);
        written.addListener(done -> {
            pendingWrites--;
            lastProgress = System.nanoTime();
            context.addBacklog(-bytes);
            sent(done.isSuccess(), bytes, last);
        });
    }

    /** A file is one message however large it is, so its progress is followed within the write. */
    private ChannelPromise watchProgress() {
        return channel.newProgressivePromise().addListener(new ChannelProgressiveFutureListener() {
            @Override
            public void operationProgressed(ChannelProgressiveFuture future, long progress, long total) {
                lastProgress = System.nanoTime();
            }

            @Override
            public void operationComplete(ChannelProgressiveFuture future) {}
        });
    }

    private void sent(boolean success, int bytes, boolean last) {
        if (!success) {
            fail(400, ChannelExchange.CLIENT_GONE);
            return;
        }
        if (unsentBytes.addAndGet(-bytes) <= WINDOW_BYTES / 2) {
            LockSupport.unpark(waiter);
        }
        if (last) {
            end(true);
        }
    }

    boolean stalled(long now) {
        return !ended.get()
                && pendingWrites > 0
                && now - lastProgress > context.limits().writeNanos();
    }

    /** On the event loop. It does nothing to a response that has left whole. */
    void fail(int status, String reason) {
        if (!ended.get()) {
            failure = new ClientException(status, reason);
            LockSupport.unpark(waiter);
            end(false);
        }
    }

    private void end(boolean whole) {
        if (!ended.getAndSet(true)) {
            exchange.delivered(whole);
        }
    }

    private static void release(Object message) {
        if (message instanceof ResponseFraming.Pair pair) {
            ReferenceCountUtil.release(pair.first());
            ReferenceCountUtil.release(pair.second());
        } else {
            ReferenceCountUtil.release(message);
        }
    }
}
