package dev.wabi.connector.exchange;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.ResponseHead;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The part of an exchange that only a detached one has. */
final class ChannelContinuation implements Continuation {
    private final ChannelExchange exchange;
    private final Channel channel;
    private final ConnectorContext context;
    private final WriteQueue writes;
    private final AtomicBoolean failed = new AtomicBoolean();
    private final AtomicBoolean expired = new AtomicBoolean();

    /** Null from the end on, so that an idle connection holds nothing of an app. */
    private final AtomicReference<@Nullable Listener> listener;

    ChannelContinuation(
            ChannelExchange exchange, Channel channel, ConnectorContext context, WriteQueue writes, Listener listener) {
        this.exchange = exchange;
        this.channel = channel;
        this.context = context;
        this.writes = writes;
        this.listener = new AtomicReference<>(listener);
    }

    /** Tells the listener if the response has failed or the connector has run out of patience. */
    void check() {
        Listener present = listener.get();
        if (present == null) {
            return;
        }
        try {
            writes.checkOpen();
        } catch (ClientException cause) {
            if (!failed.getAndSet(true)) {
                present.failed(cause);
            }
        }
        if (context.isPastDrainLimit() && !expired.getAndSet(true)) {
            present.expired();
        }
    }

    @Override
    public void execute(Runnable task) {
        context.workers().submit(task);
    }

    @Override
    public Runnable schedule(Runnable callback, long nanos) {
        try {
            Future<?> timer = channel.eventLoop().schedule(callback, nanos, TimeUnit.NANOSECONDS);
            return () -> timer.cancel(false);
        } catch (RejectedExecutionException stopped) {
            // The connection has closed with its event loop, and the listener hears of that.
            return () -> {};
        }
    }

    @Override
    public boolean isReadable(Runnable callback) throws ClientException {
        return !(exchange.body() instanceof RequestBody body) || body.isReadable(callback);
    }

    @Override
    public boolean isWritable(Runnable callback) throws ClientException {
        return writes.isWritable(callback);
    }

    @Override
    public void setBlockingWrites(boolean blocking) {
        writes.setBlocking(blocking);
    }

    @Override
    public OutputStream switchProtocols(ResponseHead head) throws IOException {
        return exchange.switchProtocols(head);
    }

    @Override
    public void end() {
        if (listener.getAndSet(null) != null) {
            writes.forgetCallback();
            exchange.release();
        }
    }
}
