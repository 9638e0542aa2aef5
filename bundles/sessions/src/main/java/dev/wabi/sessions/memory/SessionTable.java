package dev.wabi.sessions.memory;

import dev.wabi.sessions.core.SessionIds;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The sessions of one context path, whichever version has them. */
final class SessionTable {
    private final Map<String, Seat> seats = new ConcurrentHashMap<>();
    private final AtomicInteger size = new AtomicInteger();

    @Nullable
    Seat find(String id) {
        return seats.get(id);
    }

    boolean add(Seat seat, int limit) {
        if (size.getAndUpdate(now -> now < limit ? now + 1 : now) >= limit) {
            return false;
        }
        seats.put(seat.id(), seat);
        return true;
    }

    /** Called once for a seat, by whoever claimed its end. */
    void remove(Seat seat) {
        seats.remove(seat.id());
        size.decrementAndGet();
    }

    void changeId(Seat seat) {
        seat.changeId(SessionIds.next(), seats);
    }

    Collection<Seat> seats() {
        return seats.values();
    }

    int size() {
        return size.get();
    }
}
