package dev.wabi.connector;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.connector.exchange.ConnectionFailures;
import dev.wabi.connector.exchange.HeapReserve;
import dev.wabi.connector.exchange.SharedSocket;
import dev.wabi.connector.exchange.Sockets;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A listening socket, which hands each connection to an event loop. It does so itself, since Netty's bootstrap closes
 * the port after an Error and can lose the accepted socket.
 */
final class Acceptor extends NioServerSocketChannel {
    private static final Logger LOG = LoggerFactory.getLogger(Acceptor.class);

    private final EventLoopGroup loops;
    private final ConnectionInitializer initializer;
    private final HeapReserve heap;
    private boolean failing;

    Acceptor(EventLoopGroup loops, ConnectionInitializer initializer, HeapReserve heap) {
        this.loops = loops;
        this.initializer = initializer;
        this.heap = heap;
    }

    /** On any thread: tries again after a failure to accept. */
    void resume() {
        if (!config().isAutoRead()) {
            eventLoop().execute(() -> config().setAutoRead(true));
        }
    }

    /** Takes the connections that the kernel has queued, whose clients would otherwise get a reset, and closes. */
    void stop() {
        if (eventLoop().isShuttingDown()) {
            return;
        }
        eventLoop()
                .submit(() -> {
                    int left = config().getBacklog();
                    while (left > 0 && acceptOne()) {
                        left--;
                    }
                })
                .awaitUninterruptibly();
        close().awaitUninterruptibly();
    }

    @Override
    protected int doReadMessages(List<Object> unused) {
        heap.awaitRoom();
        return acceptOne() ? 1 : 0;
    }

    @Override
    protected boolean closeOnReadError(Throwable cause) {
        return false;
    }

    private boolean acceptOne() {
        SocketChannel accepted = null;
        try {
            accepted = javaChannel().accept();
            if (accepted == null) {
                failing = false;
                return false;
            }
            handOver(accepted);
            return true;
        } catch (IOException | RuntimeException | Error failure) {
            closeQuietly(accepted);
            pause(failure);
            return false;
        }
    }

    /** Without a descriptor the connection stays in the kernel's queue, so the loop would spin on it. */
    private void pause(Throwable failure) {
        config().setAutoRead(false);
        if (!failing) {
            failing = true;
            BackgroundLoop.attempt(
                    EventLoops.NAME,
                    () -> LOG.error(
                            "Cannot accept connections on port {}, so they wait: {}",
                            localAddress().getPort(),
                            failure.toString()));
        }
    }

    private void handOver(SocketChannel accepted) {
        EventLoop loop = loops.next();
        if (loop.inEventLoop()) {
            setUp(accepted, loop);
        } else {
            loop.execute(() -> setUp(accepted, loop));
        }
    }

    /** On the loop that gets the socket, so nothing is read before the handlers are in place. */
    private void setUp(SocketChannel accepted, EventLoop loop) {
        SharedSocket socket = null;
        try {
            socket = new SharedSocket(this, accepted, heap);
            socket.config().setTcpNoDelay(true);
            if (loop.register(socket).isSuccess()) {
                initializer.initialize(socket);
            } else {
                closeQuietly(accepted);
            }
        } catch (RuntimeException | Error failure) {
            ConnectionFailures.report(socket == null ? this : socket, failure);
            if (socket != null && socket.isRegistered()) {
                Sockets.drop(socket);
            } else {
                closeQuietly(accepted);
            }
        }
    }

    private static void closeQuietly(@Nullable SocketChannel socket) {
        try {
            if (socket != null) {
                socket.close();
            }
        } catch (IOException alreadyBroken) {
            // Its descriptor is free all the same.
        }
    }
}
