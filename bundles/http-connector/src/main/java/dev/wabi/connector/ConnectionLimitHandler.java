package dev.wabi.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;

/** Turns away a connection that is past the limit. It reads on for a moment, so that the client gets the answer. */
final class ConnectionLimitHandler extends SimpleChannelInboundHandler<ByteBuf> implements DeadlineHandler {
    private static final String REASON = "There are too many connections\n";
    private static final byte[] ANSWER = ("HTTP/1.1 503 Service Unavailable\r\nRetry-After: 1\r\nConnection: close\r\n"
                    + "Content-Type: text/plain\r\nContent-Length: " + REASON.length() + "\r\n\r\n" + REASON)
            .getBytes(ISO_8859_1);

    private final Channel socket;
    private final long opened = System.nanoTime();

    ConnectionLimitHandler(Channel socket) {
        this.socket = socket;
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        ctx.writeAndFlush(Unpooled.wrappedBuffer(ANSWER)).addListener(sent -> Sockets.closeOutput(socket));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, ByteBuf ignored) {}

    @Override
    public void checkDeadlines(long now) {
        if (now - opened > DRAIN_GRACE_NANOS) {
            Sockets.drop(socket);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        Sockets.drop(socket);
    }
}
