package dev.wabi.connector.exchange;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ways in which a connection ends. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
public final class Sockets {
    private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);

    private Sockets() {}

    /** Closes in order: with GOAWAY on HTTP/2, and with close_notify on TLS. */
    public static void close(Channel channel) {
        channel.close();
    }

    /** Closes past all handlers, which would wait for a client that does not read. */
    public static void drop(Channel socket) {
        ChannelHandlerContext first = socket.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
    }

    /** Drops with a TCP reset, which the client cannot take for the end of a body. */
    public static void reset(Channel socket) {
        if (socket.isActive()) {
            socket.config().setOption(ChannelOption.SO_LINGER, 0);
        }
        drop(socket);
    }

    /** Tells the client that nothing more will come, and goes on reading. */
    public static void closeOutput(Channel socket) {
        SslHandler tls = socket.pipeline().get(SslHandler.class);
        DuplexChannel duplex = (DuplexChannel) socket;
        if (tls == null) {
            duplex.shutdownOutput();
        } else {
            tls.closeOutbound().addListener(done -> duplex.shutdownOutput());
        }
    }

    /** What clients cause is no news to the operator, and must not let them fill the log. */
    public static void report(Channel channel, Throwable cause) {
        if (cause instanceof IOException
                || (cause instanceof DecoderException && !(cause.getCause() instanceof Error))) {
            LOG.debug("The connection from {} failed: {}", channel.remoteAddress(), cause.toString());
        } else {
            LOG.warn("The connection from {} failed", channel.remoteAddress(), cause);
        }
    }
}
