package dev.wabi.connector;

import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.worker.WorkerThreads;
import io.netty.channel.ChannelFactory;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The event loops, and the kind of socket that goes with them. */
record Transport(EventLoopGroup loops, ChannelFactory<ServerChannel> serverChannels) {

    static Transport start(HttpConfig config) {
        // The workers need the other cores, and each further loop makes the batches between wake-ups smaller.
        int count = config.eventLoops() > 0
                ? config.eventLoops()
                : Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        ThreadFactory named = new DefaultThreadFactory("wabi-io", true);
        ThreadFactory threads = task -> WorkerThreads.withOwnLoader(named.newThread(task));
        if (config.nativeTransport() && Epoll.isAvailable()) {
            return new Transport(
                    new MultiThreadIoEventLoopGroup(count, threads, SteadyEpoll.newFactory()),
                    EpollServerSocketChannel::new);
        }
        return new Transport(
                new MultiThreadIoEventLoopGroup(count, threads, NioIoHandler.newFactory()),
                NioServerSocketChannel::new);
    }

    /** Closes the sockets that are still open. */
    void stop() {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }
}
