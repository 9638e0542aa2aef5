package dev.wabi.connector;

import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.http1.Http1Connection;
import dev.wabi.connector.http2.Http2Connection;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Proxies;
import dev.wabi.connector.tls.ServerTls;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.ssl.SslHandler;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Gives the connections of one port their handlers. */
final class ConnectionInitializer {
    private final ConnectorContext context;
    private final ConnectionRegistry connections;
    private final Proxies proxies;
    private final boolean offersHttp2;
    private final @Nullable ServerTls tls;

    ConnectionInitializer(
            ConnectorContext context,
            ConnectionRegistry connections,
            Proxies proxies,
            boolean offersHttp2,
            @Nullable ServerTls tls) {
        this.context = context;
        this.connections = connections;
        this.proxies = proxies;
        this.offersHttp2 = offersHttp2;
        this.tls = tls;
    }

    /** On the socket's event loop. */
    void initialize(Channel socket) {
        if (connections.admit(socket)) {
            SslHandler handshake = tls == null ? null : tls.newHandler(socket.alloc(), context.limits());
            if (handshake != null) {
                socket.pipeline().addLast(handshake);
            }
            attach(socket, new ProtocolNegotiator(socket, handshake, this));
        } else if (tls == null && connections.admitForRefusal(socket)) {
            attach(socket, new ConnectionLimitHandler(socket));
        } else {
            Sockets.close(socket);
        }
    }

    void installProtocol(Channel socket, @Nullable SSLEngine engine, boolean http2) {
        Peer peer = new Peer(socket, engine, proxies);
        connections.setHandler(
                socket,
                http2
                        ? Http2Connection.install(socket, context, peer)
                        : Http1Connection.install(socket, context, peer));
    }

    ConnectorContext context() {
        return context;
    }

    boolean offersHttp2() {
        return offersHttp2;
    }

    private <H extends ChannelHandler & DeadlineHandler> void attach(Channel socket, H handler) {
        socket.pipeline().addLast(handler);
        connections.setHandler(socket, handler);
    }
}
