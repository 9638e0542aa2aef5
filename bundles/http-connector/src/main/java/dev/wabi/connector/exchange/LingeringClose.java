package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;

/**
 * Closes a connection in stages (RFC 9112 9.6): it ends the output, and reads on until the client has ended its own. A
 * closed socket would answer one late byte with a reset, which destroys what the client has not received yet.
 *
 * <p>Whoever begins this also drops the connection of a client that takes too long.
 */
public final class LingeringClose extends ChannelInboundHandlerAdapter {
    private final DuplexChannel socket;
    private boolean discarding;
    private long discardedBytes;
    private long lastInput = System.nanoTime();

    private LingeringClose(DuplexChannel socket) {
        this.socket = socket;
    }

    /** On the socket's event loop. Input still reaches the other handlers, up to {@link #discardInput}. */
    public static LingeringClose begin(Channel socket) {
        LingeringClose close = new LingeringClose((DuplexChannel) socket);
        socket.pipeline().addFirst(close);
        SslHandler tls = socket.pipeline().get(SslHandler.class);
        ChannelFuture flushed = tls == null ? socket.writeAndFlush(Unpooled.EMPTY_BUFFER) : tls.closeOutbound();
        flushed.addListener(done -> close.endOutput());
        return close;
    }

    public void discardInput() {
        discarding = true;
    }

    public long discardedBytes() {
        return discardedBytes;
    }

    /** When input was last discarded, or else when the close began. */
    public long lastInputNanos() {
        return lastInput;
    }

    private void endOutput() {
        socket.shutdownOutput().addListener(ended -> {
            if (!ended.isSuccess() || socket.isInputShutdown()) {
                Sockets.drop(socket);
            }
        });
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (discarding && message instanceof ByteBuf bytes) {
            discardedBytes += bytes.readableBytes();
            lastInput = System.nanoTime();
            bytes.release();
        } else {
            ctx.fireChannelRead(message);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        ctx.fireUserEventTriggered(event);
        if (event instanceof ChannelInputShutdownEvent && socket.isOutputShutdown()) {
            Sockets.drop(socket);
        }
    }
}
