package dev.wabi.sessions.memory;

import dev.wabi.sessions.core.Monitors;
import dev.wabi.sessions.serial.Parcel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of a session that outlasts versions of its app: id, times, notes, and which version has the attributes. Its
 * lock decides every race between requests, expiry and a move. No code of an app runs under that lock.
 */
final class Seat {
    static final long NEVER = Long.MAX_VALUE;

    final long created;
    private volatile String id;
    private volatile Map<String, byte[]> notes = Map.of();
    private volatile int timeoutSeconds;
    private long accessed;
    private long accessedBefore;
    private long idleSince;
    private boolean isNew = true;
    private int requests;
    private boolean moving;
    private boolean ended;
    /** Null while the attributes are parked. */
    private @Nullable MemorySession session;

    private List<Parcel> parcels = List.of();

    Seat(String id, long now, int timeoutSeconds) {
        this.id = id;
        this.created = now;
        this.accessed = now;
        this.accessedBefore = now;
        this.idleSince = now;
        this.timeoutSeconds = timeoutSeconds;
    }

    Seat(ParkedSession parked) {
        this(parked.id(), parked.created(), parked.timeoutSeconds());
        accessed = parked.accessed();
        accessedBefore = parked.accessed();
        idleSince = parked.idleSince();
        isNew = parked.isNew();
        notes = parked.notes();
        parcels = parked.attributes();
    }

    /** Seats a new session, in use by the request that made it. */
    synchronized void open(MemorySession first) {
        session = first;
        requests = 1;
    }

    /** Counts a request, if the session is live and with this version. */
    synchronized @Nullable MemorySession enter(MemoryManager version, long now) {
        if (!isWith(version) || moving || millisLeft(now) <= 0) {
            return null;
        }
        requests++;
        isNew = false;
        accessedBefore = accessed;
        accessed = now;
        return session;
    }

    synchronized void leave(MemorySession used, long now) {
        if (used == session) {
            idleSince = now;
            if (--requests == 0) {
                accessedBefore = accessed;
            }
        }
    }

    /** Returns the session if its time is up, for the caller to destroy. */
    synchronized @Nullable MemorySession claimIfExpired(MemoryManager version, long now) {
        if (!isWith(version) || moving || millisLeft(now) > 0) {
            return null;
        }
        ended = true;
        return session;
    }

    synchronized boolean claimEnd(MemorySession ending) {
        boolean first = !ended && ending == session;
        ended |= first;
        return first;
    }

    /** The least time that can pass before the session expires. */
    synchronized long millisLeft(long now) {
        return timeoutSeconds <= 0 ? NEVER : timeoutSeconds * 1000L - (requests > 0 ? 0 : now - idleSince);
    }

    /** Reserves the session for a move to a version, if it is parked, or idle with an older one. */
    synchronized boolean beginMoveTo(MemoryManager version) {
        if (!awaitMove() || ended || version.isClosed()) {
            return false;
        }
        moving = session == null || (requests == 0 && version.succeeds(session.version));
        return moving;
    }

    /** Reserves the session for a move away from a version that closes, even if a request still uses it. */
    synchronized boolean beginMoveFrom(MemoryManager version) {
        if (!awaitMove()) {
            return false;
        }
        moving = isWith(version);
        return moving;
    }

    synchronized void endMove() {
        moving = false;
        notifyAll();
    }

    synchronized void park(List<Parcel> attributes, long now) {
        if (requests > 0) {
            idleSince = now;
        }
        requests = 0;
        session = null;
        parcels = attributes;
    }

    synchronized void unpark(MemorySession arrived) {
        session = arrived;
        parcels = List.of();
    }

    synchronized @Nullable ParkedSession parked() {
        return session != null || ended
                ? null
                : new ParkedSession(id, created, accessed, idleSince, timeoutSeconds, isNew, notes, parcels);
    }

    synchronized @Nullable MemorySession session() {
        return session;
    }

    synchronized boolean isWith(MemoryManager version) {
        return !ended && session != null && session.version == version;
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    synchronized boolean isNew() {
        return isNew;
    }

    /** SRV.7.6: when the request before the present one arrived. */
    synchronized long lastAccessed() {
        return accessedBefore;
    }

    String id() {
        return id;
    }

    /** The new id is in the table before the old one leaves, and an ended session never gets back in. */
    synchronized void changeId(String newId, Map<String, Seat> table) {
        if (!ended) {
            table.put(newId, this);
            table.remove(id);
            id = newId;
        }
    }

    int timeoutSeconds() {
        return timeoutSeconds;
    }

    void timeoutSeconds(int seconds) {
        timeoutSeconds = seconds;
    }

    byte @Nullable [] note(String name) {
        return notes.get(name);
    }

    synchronized void note(String name, byte @Nullable [] value) {
        Map<String, byte[]> changed = new HashMap<>(notes);
        changed.compute(name, (key, old) -> value);
        notes = Map.copyOf(changed);
    }

    private boolean awaitMove() {
        return Monitors.await(this, () -> !moving);
    }
}
