package dev.wabi.admin;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A port with a thread of its own, so that it answers while all workers are blocked. */
final class AdminServer {
    private static final int CONNECTION_SECONDS = 20;

    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("wabi-admin", true), NioIoHandler.newFactory());

    /** @return the port that it got */
    int listen(String host, int port, Supplier<ChannelHandler> routes) throws IOException {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new IOException("the host is unknown");
        }
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channelFactory(NioServerSocketChannel::new)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
                    protected void initChannel(Channel socket) {
                        Runnable close = socket::close;
                        ScheduledFuture<?> timeout =
                                socket.eventLoop().schedule(close, CONNECTION_SECONDS, TimeUnit.SECONDS);
                        socket.closeFuture().addListener(closed -> timeout.cancel(false));
                        socket.pipeline().addLast(new HttpServerCodec(), routes.get());
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        return ((InetSocketAddress) bound.channel().localAddress()).getPort();
    }

    void stop() {
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }
}
