package dev.wabi.connector;

import static java.util.Objects.requireNonNull;

import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the open connections, and has each event loop check the deadlines of its own. */
final class ConnectionRegistry {
    private static final long CHECK_MILLIS = 500;

    private final int limit;
    private final AtomicInteger open = new AtomicInteger();
    private final Map<EventExecutor, Map<Channel, DeadlineHandler>> byLoop = new HashMap<>();

    @SuppressWarnings("FutureReturnValueIgnored") // The timers end with their loops.
    ConnectionRegistry(EventLoopGroup loops, int limit) {
        this.limit = limit;
        for (EventExecutor loop : loops) {
            byLoop.put(loop, new HashMap<>());
        }
        byLoop.forEach((loop, watched) ->
                loop.scheduleWithFixedDelay(() -> check(watched), CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS));
    }

    int count() {
        return open.get();
    }

    /** @return false if there are too many connections with this one */
    boolean admit(Channel socket) {
        boolean admitted = open.getAndUpdate(count -> Math.min(count + 1, limit)) < limit;
        socket.closeFuture().addListener(closed -> {
            open.addAndGet(admitted ? -1 : 0);
            watchedBy(socket).remove(socket);
        });
        return admitted;
    }

    /** On the socket's event loop. Replaces the handler that was watched for it. */
    void watch(Channel socket, DeadlineHandler handler) {
        if (socket.isOpen()) {
            watchedBy(socket).put(socket, handler);
        }
    }

    void checkNow() {
        byLoop.forEach((loop, watched) -> loop.execute(() -> check(watched)));
    }

    private Map<Channel, DeadlineHandler> watchedBy(Channel socket) {
        return requireNonNull(byLoop.get(socket.eventLoop()));
    }

    private static void check(Map<Channel, DeadlineHandler> watched) {
        long now = System.nanoTime();
        // A copy, since a connection that closes leaves the map.
        for (Channel socket : watched.keySet().toArray(new Channel[0])) {
            try {
                DeadlineHandler handler = watched.get(socket);
                if (handler != null) {
                    handler.checkDeadlines(now);
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                // Thrown on, it would cancel the timer for all connections.
                Sockets.report(socket, e);
                Sockets.drop(socket);
            }
        }
    }
}
