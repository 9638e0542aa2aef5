package dev.wabi.connector.http2;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.Hub;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.exchange.Watched;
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
public final class Http2Connection extends ChannelInboundHandlerAdapter implements Watched {
    /** RFC 9113 6.5.2 counts this much for each header beyond its name and value. */
    private static final int FIELD_OVERHEAD = 32;

    private final Channel socket;
    private final Hub hub;
    private final Set<Http2Request> requests = new HashSet<>();
    private long idleSince = System.nanoTime();
    private boolean goingAway;
    private boolean closing;

    private Http2Connection(Channel socket, Hub hub) {
        this.socket = socket;
        this.hub = hub;
    }

    public static Watched install(Channel socket, Hub hub, Peer peer) {
        Http2Connection connection = new Http2Connection(socket, hub);
        Http2MultiplexHandler streams = new Http2MultiplexHandler(new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel stream) {
                connection.open(stream, new Http2Request(stream, hub, peer));
            }
        });
        socket.pipeline().addLast(newCodec(hub.limits()), streams, connection);
        // Uploads that nobody reads must hold up no other, and Netty refills this window only when half of it is read.
        connection.send(new DefaultHttp2WindowUpdateFrame(
                (2 * hub.limits().streams() - 1) * Http2CodecUtil.DEFAULT_WINDOW_SIZE));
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

    private void open(Channel stream, Http2Request request) {
        requests.add(request);
        stream.pipeline().addLast(request);
        stream.closeFuture().addListener(closed -> {
            requests.remove(request);
            idleSince = System.nanoTime();
        });
    }

    @Override
    public void checkDeadlines(long now) {
        if (hub.draining()) {
            goAway();
        }
        for (Http2Request request : List.copyOf(requests)) {
            request.checkDeadlines(now);
        }
        if (closing) {
            if (now - idleSince > LINGER_NANOS) {
                Sockets.drop(socket);
            }
        } else if (requests.isEmpty()
                && now - idleSince
                        > (hub.draining() ? DRAIN_GRACE_NANOS : hub.limits().idleNanos())) {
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
        long latest = idleSince + hub.limits().writeNanos();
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
