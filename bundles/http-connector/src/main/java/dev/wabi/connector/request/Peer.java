package dev.wabi.connector.request;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetSocketAddress;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** What all requests of one connection have in common. */
public final class Peer {
    private final InetSocketAddress remote;
    private final InetSocketAddress local;
    private final @Nullable SSLEngine tls;
    private final @Nullable Proxies proxies;
    private @Nullable String lastHost;
    private @Nullable ClientInfo lastClient;

    public Peer(Channel socket, @Nullable SSLEngine tls, Proxies proxies) {
        this.remote = (InetSocketAddress) socket.remoteAddress();
        this.local = (InetSocketAddress) socket.localAddress();
        this.tls = tls;
        this.proxies = proxies.trusts(remote.getAddress()) ? proxies : null;
    }

    public InetSocketAddress local() {
        return local;
    }

    public @Nullable SSLSession tlsSession() {
        return tls == null ? null : tls.getSession();
    }

    /** The client as far as the socket tells. */
    public ClientInfo unnamed() {
        return clientOf(Authority.of(local));
    }

    /** Runs on the connection's event loop. */
    ClientInfo client(@Nullable String host, HttpHeaders headers) {
        ClientInfo direct = host == null ? unnamed() : named(host);
        return proxies == null ? direct : proxies.behind(direct, headers);
    }

    /** A client names the same host in each request, so it is parsed once. */
    private ClientInfo named(String host) {
        if (lastClient == null || !host.equals(lastHost)) {
            Authority authority = Authority.parse(host);
            if (authority == null) {
                throw Refusal.badRequest("The host is malformed");
            }
            lastHost = host;
            lastClient = clientOf(authority);
        }
        return lastClient;
    }

    private ClientInfo clientOf(Authority authority) {
        return new ClientInfo(remote, authority.origin(tls == null ? "http" : "https"));
    }
}
