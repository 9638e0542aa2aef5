package dev.wabi.connector.tls;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslProtocols;
import io.netty.internal.tcnative.SSL;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Lets each direction of TLS 1.3 close alone (RFC 8446 6.1), as the JDK does. Netty's engine would end its output at the
 * client's close_notify, unless it believes that it has seen one already, and it has no setting for that.
 */
final class BoringSslHandler extends NoRenegotiationHandler {
    private static final @Nullable VarHandle RECEIVED_SHUTDOWN = findReceivedShutdown();

    private final ReferenceCountedOpenSslEngine engine;
    private boolean established;
    private boolean halfCloses;
    private boolean inputClosed;

    BoringSslHandler(ReferenceCountedOpenSslEngine engine) {
        super(engine);
        this.engine = engine;
    }

    static boolean fitsNetty() {
        return RECEIVED_SHUTDOWN != null;
    }

    private static @Nullable VarHandle findReceivedShutdown() {
        try {
            return MethodHandles.privateLookupIn(ReferenceCountedOpenSslEngine.class, MethodHandles.lookup())
                    .findVarHandle(ReferenceCountedOpenSslEngine.class, "receivedShutdown", boolean.class);
        } catch (ReflectiveOperationException otherVersion) {
            return null;
        }
    }

    @Override
    protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) throws SSLException {
        if (inputClosed) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (!established && handshakeFuture().isSuccess()) {
            established = true;
            halfCloses = engine.getSession().getProtocol().equals(SslProtocols.TLS_v1_3);
            if (halfCloses) {
                requireNonNull(RECEIVED_SHUTDOWN).set(engine, true);
            }
        }
        super.decode(ctx, in, out);
        if (halfCloses
                && !engine.isInboundDone()
                && (SSL.getShutdown(engine.sslPointer()) & SSL.SSL_RECEIVED_SHUTDOWN) != 0) {
            inputClosed = true;
            ctx.fireUserEventTriggered(SslCloseCompletionEvent.SUCCESS);
        }
    }
}
