package dev.wabi.admin;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.background.Liveness;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A port with threads of its own, so that it answers while all workers are blocked. An Error ends Netty's event loop, so
 * the listening socket is kept apart from it, and the next connection gets a new loop.
 */
final class AdminServer {
    private static final int CONNECTION_SECONDS = 20;

    private final ServerSocketChannel listener;
    private final Supplier<ChannelHandler> routes;
    private final Set<SocketChannel> connections = ConcurrentHashMap.newKeySet();
    private final Liveness.Watch watch;
    private final BackgroundLoop acceptor;
    private volatile EventLoopGroup loop = newLoop();

    private AdminServer(ServerSocketChannel listener, Supplier<ChannelHandler> routes) {
        this.listener = listener;
        this.routes = routes;
        this.watch = Liveness.watch("the admin port", listener::isOpen);
        this.acceptor = BackgroundLoop.start("wabi-admin-accept", this::accept);
    }

    static AdminServer listen(String host, int port, Supplier<ChannelHandler> routes) throws IOException {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new IOException("the host is unknown");
        }
        ServerSocketChannel listener = ServerSocketChannel.open();
        try {
            return new AdminServer(listener.bind(address), routes);
        } catch (IOException e) {
            listener.close();
            throw e;
        }
    }

    int port() {
        return listener.socket().getLocalPort();
    }

    void stop() throws IOException {
        watch.close();
        acceptor.close();
        listener.close();
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }

    private void accept() throws IOException {
        SocketChannel socket = listener.accept();
        try {
            if (loop.isShuttingDown() && listener.isOpen()) {
                replaceLoop();
            }
            serve(socket);
        } catch (RuntimeException | Error e) {
            socket.close();
            throw e;
        }
    }

    private void replaceLoop() throws IOException {
        for (SocketChannel stranded : connections) {
            stranded.close();
        }
        connections.clear();
        loop = newLoop();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A channel that fails to register is closed, and that is all.
    private void serve(SocketChannel socket) {
        connections.add(socket);
        Channel channel = new NioSocketChannel(socket);
        channel.pipeline().addLast(new HttpServerCodec(), routes.get());
        loop.register(channel);
        Runnable close = channel::close;
        ScheduledFuture<?> timeout = loop.schedule(close, CONNECTION_SECONDS, TimeUnit.SECONDS);
        channel.closeFuture().addListener(closed -> {
            timeout.cancel(false);
            connections.remove(socket);
        });
    }

    private static EventLoopGroup newLoop() {
        return new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("wabi-admin", true), NioIoHandler.newFactory());
    }
}
