package dev.wabi.connector;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.exchange.HeapReserve;
import dev.wabi.connector.worker.WorkerThreads;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The threads that read and write the sockets. They run no app code. */
record EventLoops(EventLoopGroup group) {
    static final String NAME = "wabi-io";

    /** @param afterReads runs whenever a loop has read all its sockets that were ready */
    static EventLoops start(HttpConfig config, HeapReserve heap, Runnable afterReads) {
        // The workers need the other cores, and each further loop makes the batches between wake-ups smaller.
        int count = config.eventLoops() > 0
                ? config.eventLoops()
                : Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        ThreadFactory named = new DefaultThreadFactory(NAME, true);
        ThreadFactory threads = task -> WorkerThreads.withOwnLoader(named.newThread(task));
        return new EventLoops(new MultiThreadIoEventLoopGroup(count, threads, NioIoHandler.newFactory()) {
            @Override
            protected IoEventLoop newChild(Executor executor, IoHandlerFactory handlers, Object... unused) {
                return new RestartingLoop(this, executor, handlers, heap, afterReads);
            }
        });
    }

    boolean allRun() {
        for (EventExecutor loop : group) {
            if (loop.isShuttingDown()) {
                return false;
            }
        }
        return true;
    }

    /** Closes the sockets that are still open. */
    void stop() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }

    /** Netty's own loop ends at the first Error, and all its sockets with it. */
    private static final class RestartingLoop extends SingleThreadIoEventLoop {
        private static final long RESTART_PAUSE_NANOS = 50_000_000;

        private final BackgroundLoop.Step runUntilShutdown = super::run;
        private final HeapReserve heap;
        private final Runnable afterReads;

        RestartingLoop(
                IoEventLoopGroup group,
                Executor executor,
                IoHandlerFactory handlers,
                HeapReserve heap,
                Runnable afterReads) {
            super(group, executor, handlers);
            this.heap = heap;
            this.afterReads = afterReads;
        }

        @Override
        protected void run() {
            while (!BackgroundLoop.attempt(NAME, runUntilShutdown)) {
                LockSupport.parkNanos(RESTART_PAUSE_NANOS);
                heap.awaitRoom();
            }
        }

        @Override
        protected boolean runAllTasks(long timeoutNanos) {
            heap.awaitRoom();
            afterReads.run();
            boolean ran = super.runAllTasks(timeoutNanos);
            // A task may have decoded a request that was held back.
            afterReads.run();
            return ran;
        }
    }
}
