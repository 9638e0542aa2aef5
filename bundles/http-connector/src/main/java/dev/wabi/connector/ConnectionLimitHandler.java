package dev.wabi.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.LingeringClose;
import dev.wabi.connector.exchange.Sockets;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/** Turns away a connection that is past the limit. It reads on for a moment, so that the client gets the answer. */
final class ConnectionLimitHandler extends ChannelInboundHandlerAdapter implements DeadlineHandler {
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
    @SuppressWarnings("FutureReturnValueIgnored") // The close follows either way.
    public void handlerAdded(ChannelHandlerContext ctx) {
        ctx.write(Unpooled.wrappedBuffer(ANSWER));
        LingeringClose.begin(socket).discardInput();
    }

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
