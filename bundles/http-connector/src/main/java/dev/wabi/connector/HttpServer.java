package dev.wabi.connector;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.http.Origin;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.SharedSocket;
import dev.wabi.connector.request.Proxies;
import dev.wabi.connector.tls.ServerTls;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening sockets and the threads behind them. */
final class HttpServer implements HttpEndpoint {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
    private static final long DRAIN_POLL_NANOS = 20_000_000;
    /** That check takes the stack of each busy worker. */
    private static final int POLLS_PER_EXIT_CHECK = 25;

    private final HttpConfig config;
    private final ConnectorContext context;
    private final Proxies proxies;
    private final EventLoops loops;
    private final ConnectionRegistry connections;
    private final List<Channel> listeners = new ArrayList<>();
    private @Nullable Origin plain;
    private @Nullable Origin secure;
    private boolean drained;

    HttpServer(HttpConfig config, ConnectorContext context) throws SetupException {
        this.config = config;
        this.context = context;
        this.proxies = new Proxies(config.trustedProxies(), config.proxyHeaders());
        this.loops = EventLoops.start(config);
        this.connections = new ConnectionRegistry(loops.group(), config.maxConnections());
    }

    int listen(int port) throws SetupException {
        plain = bind("http", port, new ConnectionInitializer(context, connections, proxies, config.http2(), null));
        return plain.port();
    }

    int listenSecurely(int port, ServerTls tls) throws SetupException {
        secure = bind("https", port, new ConnectionInitializer(context, connections, proxies, config.http2(), tls));
        return secure.port();
    }

    private Origin bind(String scheme, int port, ChannelHandler initializer) throws SetupException {
        String host = config.host();
        String shownHost = host.contains(":") && !host.startsWith("[") ? '[' + host + ']' : host;
        String problem = "Cannot listen on " + shownHost + ':' + port + ": ";
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new SetupException(problem + "the host is unknown");
        }
        ChannelFuture bound = new ServerBootstrap()
                .group(loops.group())
                .channelFactory(SharedSocket::listener)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childHandler(initializer)
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new SetupException(problem + bound.cause().getMessage(), bound.cause());
        }
        listeners.add(bound.channel());
        return new Origin(
                scheme, shownHost, ((InetSocketAddress) bound.channel().localAddress()).getPort());
    }

    @Override
    public Origin plain() {
        return requireNonNull(plain);
    }

    @Override
    public @Nullable Origin secure() {
        return secure;
    }

    @Override
    public boolean draining() {
        return context.draining();
    }

    @Override
    public int connections() {
        return connections.count();
    }

    @Override
    public synchronized void drain() {
        if (drained) {
            return;
        }
        drained = true;
        context.startDraining();
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(config.drainSeconds());
        for (int poll = 0;
                isBusy()
                        && System.nanoTime() - deadline < 0
                        && !Thread.currentThread().isInterrupted();
                poll++) {
            if (poll % POLLS_PER_EXIT_CHECK == 0) {
                context.endRequestsThatCalledExit();
            }
            connections.checkNow();
            LockSupport.parkNanos(DRAIN_POLL_NANOS);
        }
        if (context.inFlight() > 0) {
            LOG.warn(
                    "{} requests were still running after http.drainSeconds={}",
                    context.inFlight(),
                    config.drainSeconds());
        }
    }

    private boolean isBusy() {
        return context.inFlight() > 0 || connections.count() > 0;
    }

    void stop() {
        drain();
        loops.stop();
    }
}
