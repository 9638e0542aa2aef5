package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.channel.Channel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An exchange on a socket or an HTTP/2 stream, and its way to a worker. It is finished once the handler is done with
 * it and the response has left, in either order.
 */
public final class ChannelExchange extends RequestView implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelExchange.class);
    private static final long HANDLER_POLL_MILLIS = 25;
    private static final long WAITING_NANOS = 500_000_000;

    private final Channel channel;
    private final ConnectorContext context;
    private final ResponseFraming framing;

    private final WriteQueue writes;
    private final Responder responder;
    private final AtomicInteger unfinishedSides = new AtomicInteger(2);
    private volatile @Nullable RequestBody body;
    private volatile @Nullable ChannelContinuation continuation;

    /** Of a detached exchange: whether one of the handler's return and the continuation's end has come. */
    private boolean halfReleased;

    private @Nullable Runnable suspension;
    private long handlerDeadline;

    /** @param body null if the request has none */
    public ChannelExchange(
            Channel channel,
            ConnectorContext context,
            RequestHead head,
            @Nullable RequestBody body,
            ResponseFraming framing) {
        super(head);
        this.channel = channel;
        this.context = context;
        this.framing = framing;
        this.body = body;
        this.writes = new WriteQueue(channel, context, framing, this);
        this.responder = new Responder(head, framing, writes, context.gzip());
        this.handlerDeadline = arrivalNanos() + context.limits().handlerWaitNanos();
        if (body != null) {
            body.sendContinueWith(responder::sendContinue);
        }
        context.began();
    }

    /** Hands the exchange to a worker. */
    public void dispatch() {
        try {
            if (context.workers().offer(this)) {
                return;
            }
            responder.refuse(503, "The server is overloaded");
        } catch (RuntimeException | Error e) {
            ConnectionFailures.report(channel, e);
        }
        handled();
    }

    /** Answers in place of the handler. */
    public void refuse(Refusal refusal) {
        try {
            responder.refuse(refusal.status(), refusal.reason());
        } finally {
            handled();
        }
    }

    /** Ends the exchange for a handler that will never return. */
    void giveUpOnHandler() {
        channel.eventLoop().execute(this::handled);
    }

    /** On the event loop: the channel has closed. */
    public void disconnected() {
        fail(WriteQueue.CLIENT_GONE);
    }

    /** On the event loop: gives up on a client that takes nothing, and on a waiting body if memory is short. */
    public void checkProgress(long now) {
        RequestBody incoming = body;
        if (incoming != null && now - arrivalNanos() > WAITING_NANOS) {
            incoming.shedAbove(1);
        }
        Refusal failure = writes.checkProgress(now);
        if (failure != null) {
            fail(failure);
        }
        ChannelContinuation detached = continuation;
        if (detached != null) {
            detached.check();
            if (incoming != null) {
                incoming.checkProgress(now);
            }
        }
    }

    /** On the event loop: the client is reading, though not this response. */
    public void restartWriteTimeout(long now) {
        writes.restartTimeout(now);
    }

    public boolean isFinished() {
        return unfinishedSides.get() == 0;
    }

    @Override
    public void run() {
        boolean runsAgain = false;
        try {
            runsAgain = callHandler();
        } catch (RuntimeException | Error heapIsFull) {
            // Not even the failure could be logged or answered. The exchange must end all the same.
        }
        if (!runsAgain) {
            release();
        }
    }

    /** Called when the handler has returned, and once more at the end of a continuation. */
    void release() {
        if (continuation == null || isLastRelease()) {
            handled();
        }
    }

    private synchronized boolean isLastRelease() {
        boolean last = halfReleased;
        halfReleased = true;
        return last;
    }

    /** Returns true if the exchange will be handed to a worker again. */
    private boolean callHandler() {
        ExchangeHandler handler = context.handler();
        if (handler == null) {
            return awaitHandler();
        }
        try {
            handler.handle(this);
        } catch (ClientException e) {
            if (continuation == null) {
                responder.refuse(e.status(), String.valueOf(e.getMessage()));
            }
            return false;
        } catch (IOException | RuntimeException | Error e) {
            LOG.error("Cannot answer {} {}", method(), rawPath(), e);
            return false;
        }
        Runnable suspended = suspension;
        if (suspended != null) {
            suspension = null;
            suspended.run();
        }
        return suspended != null;
    }

    @Override
    public Runnable suspend() {
        // The caller may resume before the handler has returned, so whichever of the two comes last does it.
        AtomicBoolean other = new AtomicBoolean();
        AtomicBoolean used = new AtomicBoolean();
        Runnable arrive = () -> {
            if (other.getAndSet(true)) {
                handlerDeadline = System.nanoTime() + context.limits().handlerWaitNanos();
                dispatchAgain();
            }
        };
        suspension = arrive;
        return () -> {
            if (!used.getAndSet(true)) {
                arrive.run();
            }
        };
    }

    @Override
    public Continuation detach(Continuation.Listener listener) {
        if (continuation != null) {
            throw new IllegalStateException("The exchange is detached already");
        }
        ChannelContinuation detached = new ChannelContinuation(this, channel, context, writes, listener);
        context.detached();
        continuation = detached;
        detached.check();
        return detached;
    }

    boolean isDetached() {
        return continuation != null;
    }

    OutputStream switchProtocols(ResponseHead head) throws IOException {
        OutputStream output = responder.switchProtocols(head);
        abandonBody();
        body = framing.switchProtocols();
        output.flush();
        return output;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the timer or cancels it.
    private boolean awaitHandler() {
        if (System.nanoTime() - handlerDeadline >= 0 || context.draining() || !channel.isActive()) {
            responder.refuse(503, "The server is not ready");
            return false;
        }
        channel.eventLoop().schedule(this::dispatchAgain, HANDLER_POLL_MILLIS, TimeUnit.MILLISECONDS);
        return true;
    }

    private void dispatchAgain() {
        try {
            context.workers().submit(this);
        } catch (OutOfMemoryError e) {
            ConnectionFailures.report(channel, e);
            handled();
        }
    }

    @Override
    public InputStream body() {
        RequestBody incoming = body;
        return incoming != null ? incoming : new ByteArrayInputStream(new byte[0]);
    }

    @Override
    public @Nullable List<Header> trailers() {
        RequestBody incoming = body;
        return incoming == null ? List.of() : incoming.trailers();
    }

    @Override
    public void sendTrailers(Supplier<List<Header>> trailers) {
        responder.setTrailers(trailers);
    }

    @Override
    public void send(ResponseHead head, byte[] body, int length) throws IOException {
        responder.send(head, body, length);
    }

    @Override
    public OutputStream sendStream(ResponseHead head, long length) throws IOException {
        return responder.sendStream(head, length);
    }

    @Override
    public void sendFile(ResponseHead head, Path file, long offset, long length) throws IOException {
        responder.sendFile(head, file, offset, length);
    }

    @Override
    public void abort() {
        responder.abort();
    }

    void delivered(boolean whole) {
        try {
            framing.delivered(whole);
        } finally {
            finishSide();
        }
        ChannelContinuation detached = continuation;
        if (!whole && detached != null) {
            detached.check();
        }
    }

    ExchangeRecord toRecord() {
        return toRecord(responder.status(), responder.bodyBytes());
    }

    private void fail(Refusal cause) {
        RequestBody incoming = body;
        try {
            if (incoming != null) {
                incoming.fail(cause);
            }
        } finally {
            writes.fail(cause);
        }
    }

    private void abandonBody() {
        RequestBody incoming = body;
        if (incoming != null) {
            incoming.abandon();
        }
    }

    /** Whatever the handler left undone, the client is not left waiting. Never throws. */
    private void handled() {
        try {
            try {
                responder.refuse(500, "The server failed to answer");
                responder.abort();
            } finally {
                abandonBody();
            }
        } catch (RuntimeException | Error e) {
            writes.markBroken();
            ConnectionFailures.report(channel, e);
        }
        finishSide();
    }

    private void finishSide() {
        if (unfinishedSides.decrementAndGet() == 0) {
            try {
                context.finished(this);
                framing.finished();
            } catch (RuntimeException | Error e) {
                // The connection finds the exchange finished when it next checks its deadlines.
                ConnectionFailures.report(channel, e);
            }
        }
    }
}
