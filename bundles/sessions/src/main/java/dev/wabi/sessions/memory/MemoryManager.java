package dev.wabi.sessions.memory;

import dev.wabi.api.session.IdleSessions;
import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.RefusalLog;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.Sweeper;
import dev.wabi.sessions.file.PassivatedSession;
import dev.wabi.sessions.serial.AttributeLog;
import dev.wabi.sessions.serial.AttributeSerializer;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.Serializer;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One version of an app. It shares a table with the path's other versions, and takes sessions from them one by one. */
public final class MemoryManager implements SessionManager {
    private static final long LEAST_SWEEP_PAUSE_MILLIS = 500;

    private final SessionHost app;
    private final SessionPolicy policy;
    private final SessionRegistry registry;
    private final AttributeSerializer serializer;
    private final RefusalLog refusals;
    private final Sweeper.Job sweep;
    /** Until it takes over a path, a version has a table that nobody else sees and that is never saved. */
    private volatile SessionTable table = new SessionTable();

    private volatile boolean closed;

    public MemoryManager(
            SessionHost app, SessionPolicy policy, SessionRegistry registry, Sweeper sweeper, ClassOrigins origins) {
        this.app = app;
        this.policy = policy;
        this.registry = registry;
        this.refusals = new RefusalLog(app.contextPath());
        this.serializer = new AttributeSerializer(
                new Serializer(app.classLoader(), origins), new AttributeLog(app.contextPath()));
        this.sweep = sweeper.job(this::sweep);
        table.owner(this);
        table.markEnding();
    }

    @Override
    public void takeOver() {
        registry.takeOver(this);
    }

    @Override
    public @Nullable SessionAccess access(List<String> requestedIds) {
        for (int i = 0; i < requestedIds.size(); i++) {
            SessionEntry entry;
            try {
                entry = table.find(requestedIds.get(i));
            } catch (SessionUnavailableException e) {
                return new RefusedAccess(e, refusals);
            }
            if (entry == null) {
                continue;
            }
            MemorySession session = entry.enter(this, System.currentTimeMillis());
            if (session == null) {
                fetch(entry);
                long now = System.currentTimeMillis();
                destroyIfExpired(entry, now);
                session = entry.enter(this, now);
            }
            if (session != null) {
                return new MemoryAccess(this, session);
            }
            if (!entry.hasEnded()) {
                return null;
            }
        }
        // Without an owner, a session that is not in the table may be in the file.
        return requestedIds.isEmpty() || table.owner() != null ? new MemoryAccess(this, null) : null;
    }

    @Override
    public int count() {
        return table.size();
    }

    @Override
    public IdleSessions idleSessions() {
        return new IdleSessions(policy.timeoutSeconds(), table.idleTimes(System.currentTimeMillis()));
    }

    @Override
    public int expire(Duration idle) {
        long now = System.currentTimeMillis();
        long millis = idle.toMillis();
        Supplier<@Nullable SessionEntry> onDisk =
                table.loader((file, number) -> isOwner() && now - file.idleSince(number) >= millis);
        int ended = 0;
        for (SessionEntry entry : table.entries()) {
            ended += endIfIdle(entry, now, millis) ? 1 : 0;
        }
        for (SessionEntry entry = onDisk.get(); entry != null; entry = onDisk.get()) {
            ended += endIfIdle(entry, now, millis) ? 1 : 0;
        }
        return ended;
    }

    @Override
    public void close(SessionFate fate) {
        sweep.cancel();
        registry.close(this, fate);
    }

    /** Returns null if the id is taken. */
    @Nullable
    MemorySession create(String id) {
        long now = System.currentTimeMillis();
        SessionEntry entry = new SessionEntry(id, now, policy.timeoutSeconds());
        MemorySession session = new MemorySession(app, this, entry);
        entry.open(session);
        if (!table.add(entry, policy.maxSessions())) {
            if (table.find(id) != null) {
                return null;
            }
            throw refusals.logged(policy.limitReached());
        }
        // Tested after the add, so that either this sees the close or the close sees the entry.
        if (closed) {
            session.claimEnd();
            throw new SessionUnavailableException("This version of the app has stopped", null);
        }
        watch(entry, now);
        return session;
    }

    /** Has a sweep come by when the session may have expired. */
    void watch(SessionEntry entry, long now) {
        long left = entry.millisLeft(now);
        if (left != SessionEntry.NEVER) {
            sweep.runIn(Math.max(left, LEAST_SWEEP_PAUSE_MILLIS));
        }
    }

    void sweepSoon() {
        if (table.size() > 0) {
            sweep.runIn(LEAST_SWEEP_PAUSE_MILLIS);
        }
    }

    /** The caller is inside this version, and is moving the session. */
    void activate(SessionEntry entry) {
        PassivatedSession passivated = entry.passivated();
        if (passivated != null) {
            watch(entry, System.currentTimeMillis());
            new MemorySession(app, this, entry).activate(passivated.attributes());
        }
    }

    void use(SessionTable shared) {
        table = shared;
    }

    boolean isOwner() {
        return table.owner() == this;
    }

    /** Returns false if it was closed before. */
    boolean markClosed() {
        boolean first = !closed;
        closed = true;
        return first;
    }

    boolean isClosed() {
        return closed;
    }

    SessionTable table() {
        return table;
    }

    SessionHost app() {
        return app;
    }

    AttributeSerializer serializer() {
        return serializer;
    }

    private void sweep() {
        long now = System.currentTimeMillis();
        app.runInside(() -> {
            for (SessionEntry entry : table.entries()) {
                if (closed) {
                    return;
                }
                destroyIfExpired(entry, now);
                if (!entry.hasEnded() && (isOwner() || entry.sessionOf(this) != null)) {
                    watch(entry, now);
                }
            }
            sweepDisk(now);
        });
    }

    private void sweepDisk(long now) {
        if (!isOwner() || table.countOnDisk() == 0) {
            return;
        }
        Supplier<@Nullable SessionEntry> expired =
                table.loader((file, number) -> !closed && file.expiresAt(number) <= now);
        for (SessionEntry entry = expired.get(); entry != null; entry = expired.get()) {
            fetch(entry);
            destroyIfExpired(entry, now);
        }
        long next = table.firstExpiryOnDisk();
        if (next != SessionEntry.NEVER) {
            sweep.runIn(Math.max(next - now, LEAST_SWEEP_PAUSE_MILLIS));
        }
    }

    private boolean endIfIdle(SessionEntry entry, long now, long millis) {
        if (entry.idleMillis(now) < millis) {
            return false;
        }
        fetch(entry);
        MemorySession session = entry.claimIfIdle(this, now, millis);
        if (session != null) {
            table.remove(entry);
            session.destroy();
        }
        return session != null;
    }

    private void destroyIfExpired(SessionEntry entry, long now) {
        if (entry.claimIfExpired(this, now)) {
            table.remove(entry);
            MemorySession session = entry.session();
            // One whose activation was given up has no objects to tell of.
            if (session != null) {
                session.destroy();
            }
        }
    }

    /** Brings a session to this version, if it can move now. The caller is inside this version. */
    private void fetch(SessionEntry entry) {
        if (!entry.tryMoveTo(this)) {
            return;
        }
        try {
            MemorySession other = entry.session();
            if (other != null) {
                other.version.app.runInside(other::passivate);
            }
            activate(entry);
        } finally {
            entry.endMove();
        }
    }
}
