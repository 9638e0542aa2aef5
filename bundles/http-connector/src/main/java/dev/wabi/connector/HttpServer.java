package dev.wabi.connector;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.background.Liveness;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.http.Origin;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.exchange.ConnectionFailures;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.HeapReserve;
import dev.wabi.connector.request.Proxies;
import dev.wabi.connector.tls.ServerTls;
import io.netty.channel.ChannelFuture;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening sockets and the threads behind them. */
final class HttpServer implements HttpEndpoint {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(500);
    private static final long DRAIN_POLL_NANOS = 20_000_000;

    /** How long the exchanges that wait without a worker get to end their responses, once the drain is over. */
    private static final int EXPIRY_SECONDS = 5;
    /** That check takes the stack of each busy worker. */
    private static final int POLLS_PER_EXIT_CHECK = 25;

    private final HttpConfig config;
    private final ConnectorContext context;
    private final Proxies proxies;
    private final EventLoops loops;
    private final ConnectionRegistry connections;
    private final HeapReserve heap = new HeapReserve();
    private final List<Acceptor> acceptors = new CopyOnWriteArrayList<>();
    private final List<Liveness.Watch> watches = new ArrayList<>();
    /** A thread of its own, since one Error would cancel a timer of the event loops for good. */
    private final BackgroundLoop timer;

    private @Nullable Origin plain;
    private @Nullable Origin secure;
    private boolean drained;

    HttpServer(HttpConfig config, ConnectorContext context) throws SetupException {
        this.config = config;
        this.context = context;
        this.proxies = new Proxies(config.trustedProxies(), config.proxyHeaders());
        this.loops = EventLoops.start(config, heap, context.workers()::wakeIfNeeded);
        this.connections = new ConnectionRegistry(loops.group(), config.maxConnections());
        this.timer = BackgroundLoop.every("wabi-http-timer", CHECK_INTERVAL, this::checkAll);
        watches.add(Liveness.watch(EventLoops.NAME, loops::allRun));
        watches.add(Liveness.watch("http-connector: a port", this::portsAreOpen));
        watches.add(ConnectionFailures.watchForBrokenClasses());
    }

    private void checkAll() {
        connections.checkDeadlines();
        acceptors.forEach(Acceptor::resume);
        context.workers().wakeIfNeeded();
    }

    private boolean portsAreOpen() {
        return acceptors.stream().allMatch(Acceptor::isOpen) || context.draining();
    }

    int listen(int port) throws SetupException {
        plain = bind("http", port, null);
        return plain.port();
    }

    int listenSecurely(int port, ServerTls tls) throws SetupException {
        secure = bind("https", port, tls);
        return secure.port();
    }

    private Origin bind(String scheme, int port, @Nullable ServerTls tls) throws SetupException {
        String host = config.host();
        String shownHost = host.contains(":") && !host.startsWith("[") ? '[' + host + ']' : host;
        String problem = "Cannot listen on " + shownHost + ':' + port + ": ";
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new SetupException(problem + "the host is unknown");
        }
        Acceptor acceptor = new Acceptor(
                loops.group(), new ConnectionInitializer(context, connections, proxies, config.http2(), tls), heap);
        ChannelFuture bound = loops.group().register(acceptor).awaitUninterruptibly();
        if (bound.isSuccess()) {
            bound = acceptor.bind(address).awaitUninterruptibly();
        }
        if (!bound.isSuccess()) {
            acceptor.close().awaitUninterruptibly();
            throw new SetupException(problem + bound.cause().getMessage(), bound.cause());
        }
        acceptors.add(acceptor);
        return new Origin(scheme, shownHost, acceptor.localAddress().getPort());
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
        acceptors.forEach(Acceptor::stop);
        awaitWhile(this::isBusy, config.drainSeconds());
        context.passDrainLimit();
        awaitWhile(context::hasDetached, EXPIRY_SECONDS);
        if (context.inFlight() > 0) {
            LOG.warn(
                    "{} requests were still running after http.drainSeconds={}",
                    context.inFlight(),
                    config.drainSeconds());
        }
    }

    private void awaitWhile(BooleanSupplier busy, int seconds) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        for (int poll = 0;
                busy.getAsBoolean()
                        && System.nanoTime() - deadline < 0
                        && !Thread.currentThread().isInterrupted();
                poll++) {
            if (poll % POLLS_PER_EXIT_CHECK == 0) {
                context.endRequestsThatCalledExit();
            }
            connections.checkDeadlines();
            LockSupport.parkNanos(DRAIN_POLL_NANOS);
        }
    }

    private boolean isBusy() {
        return context.inFlight() > 0 || connections.count() > 0;
    }

    void stop() {
        drain();
        watches.forEach(Liveness.Watch::close);
        timer.close();
        loops.stop();
    }
}
