package dev.wabi.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.connector.exchange.ConnectionFailures;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a new connection until its first bytes tell which version of HTTP it speaks. */
final class ProtocolNegotiator extends ByteToMessageDecoder implements DeadlineHandler {
    /** No HTTP/1 request starts like the preface of RFC 9113 3.4. */
    private static final byte[] PREFACE = "PRI * HTTP/2.0\r\n".getBytes(ISO_8859_1);

    private final Channel socket;
    private final @Nullable SslHandler tls;
    private final ConnectionInitializer initializer;
    private long since = System.nanoTime();

    ProtocolNegotiator(Channel socket, @Nullable SslHandler tls, ConnectionInitializer initializer) {
        this.socket = socket;
        this.tls = tls;
        this.initializer = initializer;
    }

    @Override
    protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {
        boolean http2 = tls != null && ApplicationProtocolNames.HTTP_2.equals(tls.applicationProtocol());
        if (tls == null && initializer.offersHttp2()) {
            int known = Math.min(in.readableBytes(), PREFACE.length);
            http2 = ByteBufUtil.equals(in, in.readerIndex(), Unpooled.wrappedBuffer(PREFACE), 0, known);
            if (http2 && known < PREFACE.length) {
                return;
            }
        }
        initializer.installProtocol(socket, tls == null ? null : tls.engine(), http2);
        ctx.pipeline().remove(this);
    }

    @Override
    protected void decodeLast(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {}

    @Override
    public void checkDeadlines(long now) {
        ConnectorContext context = initializer.context();
        boolean begun = actualReadableBytes() > 0;
        long allowed = begun ? context.limits().headerNanos() : context.limits().idleNanos();
        if (context.draining()) {
            allowed = begun || (tls != null && !tls.handshakeFuture().isDone()) ? LINGER_NANOS : DRAIN_GRACE_NANOS;
        }
        if (now - since > allowed) {
            Sockets.drop(socket);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) throws Exception {
        if (event instanceof SslHandshakeCompletionEvent) {
            since = System.nanoTime();
        }
        super.userEventTriggered(ctx, event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        ConnectionFailures.report(socket, cause);
        Sockets.close(socket);
    }
}
