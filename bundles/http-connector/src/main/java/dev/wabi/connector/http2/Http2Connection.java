package dev.wabi.connector.http2;

import dev.wabi.connector.exchange.ConnectionFailures;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.LingeringClose;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.request.Peer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.codec.http2.DefaultHttp2GoAwayFrame;
import io.netty.handler.codec.http2.DefaultHttp2PingFrame;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Frame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2PingFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sets up an HTTP/2 connection, and ends it when it is idle or the connector drains. */
public final class Http2Connection extends ChannelInboundHandlerAdapter implements DeadlineHandler {
    /** Less than this in a whole write timeout is a client that holds workers by taking a byte now and then. */
    private static final int PROGRESS_BYTES = 16 * 1024;
    /** How long the answer to a PING may take. Streams that come later are refused, and so safe to send again. */
    private static final long ROUND_TRIP_NANOS = 1_000_000_000;

    private static final int MAX_JOINED_FLUSHES = 256;

    /** The way to the end, as RFC 9113 6.8 advises it. */
    private enum State {
        OPEN,
        /** A GOAWAY without a last stream has left, and a PING. Requests that are on their way are still served. */
        ANNOUNCED,
        /** A second GOAWAY has named the last stream. */
        FINISHING
    }

    private final Channel socket;
    private final ConnectorContext context;
    private final ServerCodec codec;
    private final Set<Http2StreamHandler> streams = new HashSet<>();
    private State state = State.OPEN;
    private long stateSince;
    private long idleSince = System.nanoTime();
    private long dataBytesAtLastProgress;
    private @Nullable LingeringClose closing;

    private Http2Connection(Channel socket, ConnectorContext context, ServerCodec codec) {
        this.socket = socket;
        this.context = context;
        this.codec = codec;
    }

    public static DeadlineHandler install(Channel socket, ConnectorContext context, Peer peer) {
        Http2Connection connection =
                new Http2Connection(socket, context, ServerCodec.install(socket.pipeline(), context.limits()));
        Http2MultiplexHandler multiplexer = new Http2MultiplexHandler(new ChannelInitializer<Http2StreamChannel>() {
            @Override
            protected void initChannel(Http2StreamChannel stream) {
                connection.open(stream, new Http2StreamHandler(stream, context, peer));
            }
        });
        // What several streams write in one turn of the event loop leaves in one flush.
        socket.pipeline().addLast(new FlushConsolidationHandler(MAX_JOINED_FLUSHES, true), multiplexer, connection);
        // Uploads that nobody reads must hold up no other, and Netty refills this window only when half of it is read.
        connection.send(new DefaultHttp2WindowUpdateFrame(
                (2 * context.limits().streams() - 1) * Http2CodecUtil.DEFAULT_WINDOW_SIZE));
        return connection;
    }

    private void open(Channel stream, Http2StreamHandler handler) {
        streams.add(handler);
        stream.pipeline().addLast(handler);
        stream.closeFuture().addListener(closed -> {
            streams.remove(handler);
            idleSince = System.nanoTime();
        });
    }

    @Override
    public void checkDeadlines(long now) {
        checkStreams(now);
        if (closing != null) {
            // A client that still reads the end of a response returns window for it.
            if (now - closing.lastInputNanos() > LINGER_NANOS
                    || now - stateSince
                            > Math.max(LINGER_NANOS, context.limits().writeNanos())) {
                Sockets.drop(socket);
            }
        } else if (state == State.OPEN) {
            if (context.draining()
                    || (streams.isEmpty() && now - idleSince > context.limits().idleNanos())) {
                announceEnd();
            }
        } else if (state == State.ANNOUNCED) {
            if (now - stateSince > ROUND_TRIP_NANOS) {
                nameLastStream();
            }
        } else if (streams.isEmpty()) {
            stateSince = now;
            closing = LingeringClose.begin(socket);
            closing.discardInput();
        }
    }

    /** A stream that waits for its turn has not stalled while the client reads the others. */
    private void checkStreams(long now) {
        boolean progress = codec.dataBytesSent() - dataBytesAtLastProgress >= PROGRESS_BYTES;
        if (progress) {
            dataBytesAtLastProgress = codec.dataBytesSent();
        }
        for (Http2StreamHandler stream : List.copyOf(streams)) {
            if (progress && codec.hasSendWindow(stream.id())) {
                stream.restartWriteTimeout(now);
            }
            stream.checkDeadlines(now);
        }
    }

    private void announceEnd() {
        state = State.ANNOUNCED;
        stateSince = System.nanoTime();
        send(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR).setExtraStreamIds(Integer.MAX_VALUE));
        send(new DefaultHttp2PingFrame(0));
    }

    private void nameLastStream() {
        state = State.FINISHING;
        send(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR));
    }

    private void send(Http2Frame frame) {
        socket.writeAndFlush(frame).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object frame) {
        if (state == State.ANNOUNCED && frame instanceof Http2PingFrame ping && ping.ack()) {
            nameLastStream();
        }
        ReferenceCountUtil.release(frame); // The codec has acted on the frames of the connection.
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        // After a breach of the protocol, Netty sends GOAWAY and closes. It takes some Errors for one.
        Http2Exception breach = Http2CodecUtil.getEmbeddedHttp2Exception(cause);
        if (breach == null) {
            Sockets.dropAfter(cause, socket);
        } else if (breach.getCause() instanceof Error error) {
            ConnectionFailures.report(socket, error);
        }
    }
}
