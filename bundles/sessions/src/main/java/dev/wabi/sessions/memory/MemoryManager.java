package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.Refusals;
import dev.wabi.sessions.core.SessionIds;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.Sweeper;
import dev.wabi.sessions.serial.AttributeLog;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.Packer;
import dev.wabi.sessions.serial.Serializer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One version of an app. It shares a table with the path's other versions, and takes sessions from them one by one. */
public final class MemoryManager implements SessionManager {
    private static final long LEAST_SWEEP_PAUSE_MILLIS = 500;

    private final SessionHost app;
    private final SessionPolicy policy;
    private final SessionTables tables;
    private final Packer packer;
    private final Refusals refusals;
    private final Sweeper.Job sweep;
    /** Until it takes over a path, a version has a table that nobody else sees and that is never saved. */
    private volatile SessionTable table = new SessionTable();

    private volatile int rank;
    private volatile boolean closed;

    public MemoryManager(
            SessionHost app, SessionPolicy policy, SessionTables tables, Sweeper sweeper, ClassOrigins origins) {
        this.app = app;
        this.policy = policy;
        this.tables = tables;
        this.refusals = new Refusals(app.contextPath());
        this.packer = new Packer(new Serializer(app.classLoader(), origins), new AttributeLog(app.contextPath()));
        this.sweep = sweeper.job(this::sweep);
    }

    @Override
    public void takeOver() {
        tables.join(this);
        adoptParked();
    }

    @Override
    public @Nullable SessionAccess access(List<String> requestedIds) {
        for (int i = 0; i < requestedIds.size(); i++) {
            Seat seat = table.find(requestedIds.get(i));
            if (seat == null) {
                continue;
            }
            MemorySession session = seat.enter(this, System.currentTimeMillis());
            if (session == null) {
                fetch(seat);
                long now = System.currentTimeMillis();
                destroy(seat.claimIfExpired(this, now));
                session = seat.enter(this, now);
            }
            if (session != null) {
                return new MemoryAccess(this, session);
            }
            if (!seat.hasEnded()) {
                return null;
            }
        }
        return new MemoryAccess(this, null);
    }

    @Override
    public int count() {
        return table.size();
    }

    @Override
    public void close(SessionFate fate) {
        closed = true;
        sweep.cancel();
        boolean ending = tables.endsWith(this, fate);
        try {
            app.runInside(() -> table.seats().forEach(seat -> release(seat, ending)));
        } finally {
            MemoryManager successor = tables.leave(this);
            if (successor != null) {
                successor.adoptParked();
            }
        }
    }

    MemorySession create() {
        long now = System.currentTimeMillis();
        Seat seat = new Seat(SessionIds.next(), now, policy.timeoutSeconds());
        MemorySession session = new MemorySession(app, this, seat);
        seat.open(session);
        if (!table.add(seat, policy.maxSessions())) {
            throw refusals.logged(policy.limitReached());
        }
        // Tested after the add, so that either this sees the close or the close sees the seat.
        if (closed) {
            session.claimEnd();
            throw new SessionUnavailableException("This version of the app has stopped", null);
        }
        watch(seat, now);
        return session;
    }

    /** Has a sweep come by when the session may have expired. */
    void watch(Seat seat, long now) {
        long left = seat.millisLeft(now);
        if (left != Seat.NEVER) {
            sweep.runIn(Math.max(left, LEAST_SWEEP_PAUSE_MILLIS));
        }
    }

    void joined(SessionTable shared, int newRank) {
        rank = newRank;
        table = shared;
    }

    boolean succeeds(MemoryManager other) {
        return rank > other.rank;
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

    private void sweep() {
        long now = System.currentTimeMillis();
        for (Seat seat : table.seats()) {
            MemorySession expired = closed ? null : seat.claimIfExpired(this, now);
            if (expired != null) {
                app.runInside(() -> destroy(expired));
            } else if (seat.isWith(this)) {
                watch(seat, now);
            }
        }
    }

    private void destroy(@Nullable MemorySession expired) {
        if (expired != null) {
            table.remove(expired.seat);
            expired.destroy();
        }
    }

    private void adoptParked() {
        if (table.size() > 0) {
            app.runInside(() -> table.seats().stream()
                    .filter(seat -> seat.session() == null)
                    .forEach(this::fetch));
        }
    }

    /** Brings a session to this version, if it can move now. The caller is inside this version. */
    private void fetch(Seat seat) {
        if (!seat.beginMoveTo(this)) {
            return;
        }
        try {
            MemorySession older = seat.session();
            if (older != null) {
                older.version.app.runInside(() -> older.passivate(older.version.packer));
            }
            ParkedSession parked = seat.parked();
            if (parked != null) {
                new MemorySession(app, this, seat).activate(packer.unpack(parked.attributes()));
            }
        } finally {
            seat.endMove();
        }
        watch(seat, System.currentTimeMillis());
    }

    private void release(Seat seat, boolean ending) {
        destroy(seat.claimIfExpired(this, System.currentTimeMillis()));
        if (!seat.beginMoveFrom(this)) {
            return;
        }
        try {
            MemorySession session = Objects.requireNonNull(seat.session());
            if (!ending) {
                session.passivate(packer);
            } else if (session.claimEnd()) {
                session.destroy();
            }
        } finally {
            seat.endMove();
        }
    }
}
