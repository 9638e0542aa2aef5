package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps this node's copy of one session in step with the store. Its exchanges take turns, so that an older answer never
 * overwrites a newer one. None of them runs an app's code.
 */
final class StoreSynchronizer {
    private final AppSessionStore store;
    private final AttributeCache attributes;
    private final SessionNotes notes;
    private final ReentrantLock turn = new ReentrantLock();
    private final AtomicReference<@Nullable Integer> unsavedTimeout = new AtomicReference<>();
    private volatile String id;
    private volatile long created;
    private volatile long lastAccessed;
    private volatile int storedTimeout;
    private volatile boolean ended;

    StoreSynchronizer(AppSessionStore store, String id, AttributeCache attributes, SessionNotes notes) {
        this.store = store;
        this.id = id;
        this.attributes = attributes;
        this.notes = notes;
    }

    /** Returns false if the store has no session by the id that the client sent. */
    boolean load(String requestedId) {
        return inTurn(() -> requestedId.equals(id) && accept(store.load(id)));
    }

    /** Returns false if the session turns out to have ended elsewhere. */
    boolean write(List<PendingWrite> writes) {
        return inTurn(() -> {
            List<SessionStore.Change> noteChanges = notes.changes();
            List<SessionStore.Change> changes = new ArrayList<>(attributes.changes(writes));
            changes.addAll(noteChanges);
            Integer timeout = unsavedTimeout.get();
            if ((!changes.isEmpty() || timeout != null) && !store.update(id, changes, timeout)) {
                return false;
            }
            attributes.markStored(writes);
            notes.markStored(noteChanges);
            if (timeout != null) {
                storedTimeout = timeout;
                unsavedTimeout.updateAndGet(present -> timeout.equals(present) ? null : present);
            }
            return true;
        });
    }

    boolean rename(String newId) {
        return inTurn(() -> {
            boolean renamed = store.rename(id, newId);
            id = renamed ? newId : id;
            return renamed;
        });
    }

    /** Returns true if it is this call that ends the session. */
    boolean remove() {
        return inTurn(() -> {
            boolean removed = accept(store.remove(id));
            ended = removed;
            return removed;
        });
    }

    /** Takes in the session as the store has given it. */
    boolean accept(SessionStore.@Nullable Snapshot snapshot) {
        if (snapshot != null) {
            created = snapshot.created();
            lastAccessed = snapshot.lastAccessed();
            storedTimeout = snapshot.timeoutSeconds();
            attributes.refresh(snapshot.values());
            notes.refresh(snapshot.values());
        }
        return snapshot != null;
    }

    /** Notes that this node has taken the session out of the store. */
    void end() {
        ended = true;
    }

    boolean endedHere() {
        return ended;
    }

    String id() {
        return id;
    }

    long created() {
        return created;
    }

    long lastAccessed() {
        return lastAccessed;
    }

    int timeoutSeconds() {
        Integer unsaved = unsavedTimeout.get();
        return unsaved != null ? unsaved : storedTimeout;
    }

    void timeoutSeconds(int seconds) {
        if (seconds != timeoutSeconds()) {
            unsavedTimeout.set(seconds);
        }
    }

    private boolean inTurn(BooleanSupplier exchange) {
        turn.lock();
        try {
            return !ended && exchange.getAsBoolean();
        } finally {
            turn.unlock();
        }
    }
}
