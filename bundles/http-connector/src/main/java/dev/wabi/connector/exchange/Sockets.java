package dev.wabi.connector.exchange;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;

/** The ways in which a connection ends at once, on its event loop. {@link LingeringClose} is the orderly one. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
public final class Sockets {
    private Sockets() {}

    /** Closes through the handlers, so TLS says close_notify and a stream is cancelled. */
    public static void close(Channel channel) {
        channel.close();
    }

    /** Closes past all handlers, which would wait for a client that does not read. */
    public static void drop(Channel socket) {
        ChannelHandlerContext first = socket.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
        if (socket.isOpen()) {
            // Netty does not begin a close again that an Error has cut short.
            socket.unsafe().closeForcibly();
        }
    }

    public static void dropAfter(Throwable failure, Channel socket) {
        ConnectionFailures.report(socket, failure);
        drop(socket);
    }

    /** Drops with a TCP reset, which the client cannot take for the end of a body. */
    public static void reset(Channel socket) {
        if (socket.isActive()) {
            socket.config().setOption(ChannelOption.SO_LINGER, 0);
        }
        drop(socket);
    }
}
