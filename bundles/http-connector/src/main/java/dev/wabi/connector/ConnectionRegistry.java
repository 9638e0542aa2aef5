package dev.wabi.connector;

import static java.util.Objects.requireNonNull;

import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Counts the open connections, and has each event loop check the deadlines of its own. */
final class ConnectionRegistry {
    /** Connections that are being turned away hold descriptors too. */
    private static final int MAX_REFUSALS = 256;

    private final int limit;
    private final Semaphore admissions;
    private final Semaphore refusals = new Semaphore(MAX_REFUSALS);
    private final Map<EventExecutor, Map<Channel, Entry>> byLoop = new HashMap<>();

    private static final class Entry {
        @Nullable
        Semaphore permitFrom;

        @Nullable
        DeadlineHandler handler;
    }

    ConnectionRegistry(EventLoopGroup loops, int limit) {
        this.limit = limit;
        this.admissions = new Semaphore(limit);
        for (EventExecutor loop : loops) {
            byLoop.put(loop, new HashMap<>());
        }
    }

    int count() {
        return limit - admissions.availablePermits();
    }

    /** On the socket's event loop, as are the next two. Returns false if there are too many connections. */
    boolean admit(Channel socket) {
        return add(socket, admissions);
    }

    boolean admitForRefusal(Channel socket) {
        return add(socket, refusals);
    }

    void setHandler(Channel socket, DeadlineHandler handler) {
        Entry entry = entriesBeside(socket).get(socket);
        if (entry != null) {
            entry.handler = handler;
        }
    }

    void checkDeadlines() {
        byLoop.forEach((loop, entries) -> loop.execute(() -> check(entries)));
    }

    /** What allocates comes first, so that a full heap loses no permit. */
    private boolean add(Channel socket, Semaphore permits) {
        Entry entry = new Entry();
        entriesBeside(socket).put(socket, entry);
        entry.permitFrom = permits.tryAcquire() ? permits : null;
        socket.closeFuture().addListener(closed -> remove(socket));
        return entry.permitFrom != null;
    }

    private void remove(Channel socket) {
        Entry entry = entriesBeside(socket).remove(socket);
        if (entry != null && entry.permitFrom != null) {
            entry.permitFrom.release();
        }
    }

    private Map<Channel, Entry> entriesBeside(Channel socket) {
        return requireNonNull(byLoop.get(socket.eventLoop()));
    }

    private void check(Map<Channel, Entry> entries) {
        long now = System.nanoTime();
        // A copy, since a connection that closes leaves the map.
        for (Channel socket : entries.keySet().toArray(new Channel[0])) {
            try {
                Entry entry = entries.get(socket);
                if (entry != null) {
                    check(socket, entry.handler, now);
                }
            } catch (RuntimeException | Error e) {
                Sockets.dropAfter(e, socket);
            }
        }
    }

    /** Also finishes a close or a set-up that an Error has cut short. */
    @SuppressWarnings("FutureReturnValueIgnored") // The socket is closed either way.
    private void check(Channel socket, @Nullable DeadlineHandler handler, long now) {
        if (!socket.isOpen()) {
            socket.pipeline().fireChannelInactive();
            socket.deregister();
            remove(socket);
        } else if (handler == null) {
            Sockets.drop(socket);
        } else {
            handler.checkDeadlines(now);
        }
    }
}
