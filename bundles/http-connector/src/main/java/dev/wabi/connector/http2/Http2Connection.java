package dev.wabi.connector.http2;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.request.Peer;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http2.DefaultHttp2GoAwayFrame;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Frame;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.util.ReferenceCountUtil;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Sets up an HTTP/2 connection, and ends it when it is idle or the connector drains. */
public final class Http2Connection extends ChannelInboundHandlerAdapter implements DeadlineHandler {
    /** RFC 9113 6.5.2 counts this much for each header beyond its name and value. */
    private static final int FIELD_OVERHEAD = 32;

    private final Channel socket;
    private final ConnectorContext context;
    private final Set<Http2StreamHandler> requests = new HashSet<>();
    private long idleSince = System.nanoTime();
    private boolean goingAway;
    private boolean closing;

    private Http2Connection(Channel socket, ConnectorContext context) {
        this.socket = socket;
        this.context = context;
    }

    public static DeadlineHandler install(Channel socket, ConnectorContext context, Peer peer) {
        Http2Connection connection = new Http2Connection(socket, context);
        Http2MultiplexHandler streams = new Http2MultiplexHandler(new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel stream) {
                connection.open(stream, new Http2StreamHandler(stream, context, peer));
            }
        });
        socket.pipeline().addLast(newCodec(context.limits()), streams, connection);
        // Uploads that nobody reads must hold up no other, and Netty refills this window only when half of it is read.
        connection.send(new DefaultHttp2WindowUpdateFrame(
                (2 * context.limits().streams() - 1) * Http2CodecUtil.DEFAULT_WINDOW_SIZE));
        return connection;
    }

    private static Http2FrameCodec newCodec(Limits limits) {
        long headBytes =
                (long) limits.requestLineBytes() + limits.headerBytes() + (long) limits.headers() * FIELD_OVERHEAD;
        Http2FrameCodec codec = Http2FrameCodecBuilder.forServer()
                .initialSettings(new Http2Settings()
                        .maxConcurrentStreams(limits.streams())
                        .maxHeaderListSize(Math.min(headBytes, Integer.MAX_VALUE)))
                .decoderEnforceMaxRstFramesPerWindow(limits.resetsPerMinute(), 60)
                .encoderEnforceMaxRstFramesPerWindow(limits.resetsPerMinute(), 60)
                .build();
        // A setting takes effect when the client acknowledges it, which a hostile one need not do.
        codec.connection().remote().maxActiveStreams(limits.streams());
        return codec;
    }

    private void open(Channel stream, Http2StreamHandler request) {
        requests.add(request);
        stream.pipeline().addLast(request);
        stream.closeFuture().addListener(closed -> {
            requests.remove(request);
            idleSince = System.nanoTime();
        });
    }

    @Override
    public void checkDeadlines(long now) {
        if (context.draining()) {
            goAway();
        }
        for (Http2StreamHandler request : List.copyOf(requests)) {
            request.checkDeadlines(now);
        }
        if (closing) {
            if (now - idleSince > LINGER_NANOS) {
                Sockets.drop(socket);
            }
        } else if (requests.isEmpty()
                && now - idleSince
                        > (context.draining()
                                ? DRAIN_GRACE_NANOS
                                : context.limits().idleNanos())) {
            closeGently();
        }
    }

    private void goAway() {
        if (!goingAway) {
            goingAway = true;
            send(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR));
        }
    }

    /** A client that still reads the end of a response returns window for it, which a closed socket would reset. */
    private void closeGently() {
        goAway();
        closing = true;
        idleSince = System.nanoTime();
        long latest = idleSince + context.limits().writeNanos();
        socket.pipeline().addFirst(new SimpleChannelInboundHandler<ByteBuf>() {
            @Override
            protected void channelRead0(ChannelHandlerContext ctx, ByteBuf ignored) {
                long now = System.nanoTime();
                idleSince = now - latest < 0 ? now : idleSince;
            }
        });
        Sockets.closeOutput(socket);
    }

    private void send(Http2Frame frame) {
        socket.writeAndFlush(frame).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object frame) {
        ReferenceCountUtil.release(frame); // The codec has acted on the frames of the connection.
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        // After a breach of the protocol, Netty sends GOAWAY and closes.
        if (Http2CodecUtil.getEmbeddedHttp2Exception(cause) == null) {
            Sockets.report(socket, cause);
            Sockets.drop(socket);
        }
    }
}
