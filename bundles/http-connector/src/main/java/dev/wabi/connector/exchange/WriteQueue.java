package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.connector.request.Refusal;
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
@SuppressWarnings("StaticAssignmentOfThrowable") // A Refusal has no stack, and these are needed when the heap is full.
final class WriteQueue {
    static final Refusal CLIENT_GONE = Refusal.badRequest("The client closed the connection");

    private static final Refusal STOPPED = Refusal.badRequest("The connector has stopped");
    private static final Refusal BROKEN = new Refusal(500, "A part of the response was lost");
    private static final int WINDOW_BYTES = 4 * BodySlice.MAX_BYTES;

    private final Channel channel;
    private final ConnectorContext context;
    private final ResponseFraming framing;
    private final ChannelExchange exchange;
    private final AtomicBoolean ended = new AtomicBoolean();
    private final AtomicInteger unflushed = new AtomicInteger();
    private final AtomicLong unsentBytes = new AtomicLong();
    private volatile boolean posted;
    private volatile boolean blocking = true;
    private volatile @Nullable Thread waiter;
    private volatile @Nullable Runnable whenWritable;
    private volatile @Nullable Refusal failure;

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
        if (last && !posted && deliverAtOnce(message)) {
            return;
        }
        post(message, bytes, last);
        if (bytes > 0 && memoryIsShort() && !channel.eventLoop().inEventLoop()) {
            awaitUnsent(0);
        } else if (!last && unsentBytes.get() > WINDOW_BYTES) {
            awaitUnsent(WINDOW_BYTES / 2);
        }
    }

    void setBlocking(boolean now) {
        blocking = now;
        LockSupport.unpark(waiter);
    }

    /** As {@link Continuation#isWritable}. */
    synchronized boolean isWritable(Runnable callback) throws ClientException {
        // Set first, so that either this sees the bytes leave or the event loop sees the callback.
        whenWritable = callback;
        checkOpen();
        boolean writable = unsentBytes.get() <= (memoryIsShort() ? 0 : WINDOW_BYTES);
        if (writable) {
            whenWritable = null;
        }
        return writable;
    }

    synchronized @Nullable Runnable forgetCallback() {
        Runnable callback = whenWritable;
        whenWritable = null;
        return callback;
    }

    private void wakeWriter() {
        LockSupport.unpark(waiter);
        Runnable callback = whenWritable == null ? null : forgetCallback();
        if (callback != null) {
            callback.run();
        }
    }

    private boolean deliverAtOnce(Object message) {
        try {
            if (!framing.deliverAtOnce(message)) {
                return false;
            }
            end(true);
            return true;
        } catch (RuntimeException | Error e) {
            markBroken();
            throw e;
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
            failure = STOPPED;
        } catch (Error e) {
            markBroken();
            release(message);
            throw e;
        }
    }

    /** On any thread, and without allocating: nothing more is written, and the next {@link #checkProgress} ends it. */
    void markBroken() {
        if (!ended.get()) {
            failure = BROKEN;
        }
    }

    boolean memoryIsShort() {
        return context.memory().unsentExceedsBudget();
    }

    void checkOpen() throws ClientException {
        Refusal cause = failure;
        if (cause != null) {
            throw new ClientException(cause.status(), cause.reason());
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
            while (blocking && unsentBytes.get() > atMost) {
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
        try {
            writeToChannel(message, bytes, last, flush);
        } catch (RuntimeException | Error e) {
            markBroken();
            ConnectionFailures.report(channel, e);
        }
    }

    private void writeToChannel(Object message, int bytes, boolean last, boolean flush) {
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
        context.memory().addUnsent(bytes);
        written.addListener(done -> {
            pendingWrites--;
            lastProgress = System.nanoTime();
            context.memory().addUnsent(-bytes);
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
            fail(CLIENT_GONE);
            return;
        }
        if (unsentBytes.addAndGet(-bytes) <= WINDOW_BYTES / 2) {
            wakeWriter();
        }
        if (last) {
            end(true);
        }
    }

    /** On the event loop, as are the next two. */
    void restartTimeout(long now) {
        lastProgress = now;
    }

    /** Returns the reason to give the response up, if there is one. */
    @Nullable
    Refusal checkProgress(long now) {
        if (ended.get()) {
            return null;
        }
        boolean stalled =
                pendingWrites > 0 && now - lastProgress > context.limits().writeNanos();
        return stalled ? new Refusal(408, "The client stopped reading") : failure;
    }

    /** It does nothing to a response that has left whole. */
    void fail(Refusal cause) {
        if (!ended.get()) {
            failure = cause;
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
