package dev.wabi.connector.tls;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/**
 * Ends a connection whose client begins a second handshake. That costs the event loop far more than the client, could
 * change the client's certificate under a request, and is forbidden for HTTP/2 (RFC 9113 9.2.1). The JDK's own switch
 * would apply to the apps' servers too.
 */
class NoRenegotiationHandler extends SslHandler {
    /** TLS 1.2 shows a record's type in the clear. TLS 1.3 hides it, and has no renegotiation. */
    private static final byte HANDSHAKE_RECORD = 22;

    NoRenegotiationHandler(SSLEngine engine) {
        super(engine);
    }

    /** With an engine from {@code newEngine}, each call begins at a record and takes no more than that one. */
    @Override
    protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) throws SSLException {
        if (in.isReadable()
                && in.getByte(in.readerIndex()) == HANDSHAKE_RECORD
                && handshakeFuture().isSuccess()) {
            in.skipBytes(in.readableBytes());
            throw new SSLException("The client tried to renegotiate");
        }
        super.decode(ctx, in, out);
    }
}
