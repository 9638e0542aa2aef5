package dev.wabi.sessions.memory;

import dev.wabi.sessions.core.Monitors;
import dev.wabi.sessions.file.PassivatedSession;
import dev.wabi.sessions.serial.AttributeGroup;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of a session that outlasts versions of its app: id, times, notes, and which version has the attributes. Its
 * lock decides every race between requests, expiry and a move. No code of an app runs under that lock.
 */
final class SessionEntry {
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
    /** The thread that passivates or activates the session. One whose move was cancelled can change nothing. */
    private @Nullable Thread mover;

    private boolean ended;
    /** Null while it is passivated. */
    private @Nullable MemorySession session;

    private List<AttributeGroup> attributes = List.of();

    SessionEntry(String id, long now, int timeoutSeconds) {
        this.id = id;
        this.created = now;
        this.accessed = now;
        this.accessedBefore = now;
        this.idleSince = now;
        this.timeoutSeconds = timeoutSeconds;
    }

    SessionEntry(PassivatedSession passivated) {
        this(passivated.id(), passivated.created(), passivated.timeoutSeconds());
        accessed = passivated.accessed();
        accessedBefore = passivated.accessed();
        idleSince = passivated.idleSince();
        isNew = passivated.isNew();
        notes = passivated.notes();
        attributes = passivated.attributes();
    }

    /** Holds a new session, in use by the request that made it. */
    synchronized void open(MemorySession first) {
        session = first;
        requests = 1;
    }

    /** Counts a request, if the session is live and with this version. */
    synchronized @Nullable MemorySession enter(MemoryManager version, long now) {
        if (sessionOf(version) == null || mover != null || millisLeft(now) <= 0) {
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

    /** Ends the session if its time is up and it is this version's to end. The caller removes and destroys it. */
    synchronized boolean claimIfExpired(MemoryManager version, long now) {
        boolean responsible = session == null ? version.isOwner() : session.version == version;
        return responsible && mover == null && millisLeft(now) <= 0 && claimEnd(session);
    }

    /** @param ending null for a session that is passivated */
    synchronized boolean claimEnd(@Nullable MemorySession ending) {
        boolean first = !ended && ending == session;
        if (first) {
            ended = true;
            attributes = List.of();
        }
        return first;
    }

    /** Zero while a request uses the session. */
    synchronized long idleMillis(long now) {
        return requests > 0 ? 0 : Math.max(0, now - idleSince);
    }

    /** Ends the session if it is with this version and has been idle so long. The caller removes and destroys it. */
    synchronized @Nullable MemorySession claimIfIdle(MemoryManager version, long now, long millis) {
        MemorySession own = sessionOf(version);
        return own != null && mover == null && idleMillis(now) >= millis && claimEnd(own) ? own : null;
    }

    /** A move that is under way comes to nothing. */
    synchronized boolean claimEndWhereverItIs() {
        return claimEnd(session);
    }

    /** The least time that can pass before the session expires. */
    synchronized long millisLeft(long now) {
        return timeoutSeconds <= 0 ? NEVER : timeoutSeconds * 1000L - (requests > 0 ? 0 : now - idleSince);
    }

    /** Reserves the session for a move to the table's owner, if it is passivated, or idle with another version. */
    synchronized boolean tryMoveTo(MemoryManager version) {
        boolean movable = Monitors.await(this, () -> mover == null)
                && !ended
                && version.isOwner()
                && !version.isClosed()
                && (session == null || (requests == 0 && session.version != version));
        if (movable) {
            mover = Thread.currentThread();
        }
        return movable;
    }

    /** Reserves the session even if a request still uses it. Waits for as long as another move takes. */
    synchronized void beginMove() {
        while (mover != null) {
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("Interrupted while another thread moved the session", e);
            }
        }
        mover = Thread.currentThread();
    }

    synchronized void endMove() {
        if (mover == Thread.currentThread()) {
            cancelMove();
        }
    }

    /** Leaves the session where it has got to. Returns the thread that was moving it. */
    synchronized @Nullable Thread cancelMove() {
        Thread cancelled = mover;
        mover = null;
        notifyAll();
        return cancelled;
    }

    /** Returns false if the move has been cancelled. */
    synchronized boolean setPassivated(List<AttributeGroup> serialised, long now) {
        if (mover != Thread.currentThread() || ended) {
            return false;
        }
        if (requests > 0) {
            idleSince = now;
        }
        requests = 0;
        session = null;
        attributes = serialised;
        return true;
    }

    /** Returns false if the move has been cancelled, or the version has lost the path meanwhile. */
    synchronized boolean setActive(MemorySession arrived) {
        if (mover != Thread.currentThread() || ended || !arrived.version.isOwner()) {
            return false;
        }
        session = arrived;
        attributes = List.of();
        return true;
    }

    synchronized boolean isPassivated() {
        return session == null && !ended;
    }

    synchronized @Nullable PassivatedSession passivated() {
        return isPassivated()
                ? new PassivatedSession(id, created, accessed, idleSince, timeoutSeconds, isNew, notes, attributes)
                : null;
    }

    synchronized @Nullable MemorySession session() {
        return session;
    }

    synchronized @Nullable MemorySession sessionOf(MemoryManager version) {
        return !ended && session != null && session.version == version ? session : null;
    }

    /** Whether it is with that version, with none, or on its way between two. */
    synchronized boolean mayBeWith(MemoryManager version) {
        return !ended && (session == null || mover != null || session.version == version);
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
    synchronized void changeId(String newId, Map<String, SessionEntry> table) {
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
}
