package dev.wabi.connector;

import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.worker.WorkerThreads;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The threads that read and write the sockets. They run no app code. */
record EventLoops(EventLoopGroup group) {

    static EventLoops start(HttpConfig config) {
        // The workers need the other cores, and each further loop makes the batches between wake-ups smaller.
        int count = config.eventLoops() > 0
                ? config.eventLoops()
                : Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        ThreadFactory named = new DefaultThreadFactory("wabi-io", true);
        ThreadFactory threads = task -> WorkerThreads.withOwnLoader(named.newThread(task));
        return new EventLoops(new MultiThreadIoEventLoopGroup(count, threads, NioIoHandler.newFactory()));
    }

    /** Closes the sockets that are still open. */
    void stop() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }
}
