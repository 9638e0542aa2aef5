package dev.wabi.sessions.cluster;

import dev.wabi.api.session.IdleSessions;
import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionStore;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.RefusalLog;
import dev.wabi.sessions.core.SessionIds;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.Sweeper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One version of a distributable app on one node. Two versions on a node are to each other as two nodes are. */
public final class ClusterManager implements SessionManager {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterManager.class);
    private static final long EXPIRY_PAUSE_MILLIS = 750;
    /** Each id costs a round trip, and a browser has one for each app on the path to this one. */
    private static final int MAX_IDS_TRIED = 8;

    final SessionHost app;
    final SessionsInUse inUse = new SessionsInUse();
    final AccessReporter accessReporter;
    final RefusalLog refusals;
    private final SessionPolicy policy;
    private final AppSessionStore store;
    private final AttributeCodec codec;
    private final Sweeper.Job expiry;
    private final Runnable onTakeOver;
    private volatile int count;
    private volatile boolean closed;

    public ClusterManager(
            SessionHost app,
            SessionPolicy policy,
            AttributeCodec codec,
            Supplier<SessionStore> service,
            Sweeper sweeper,
            Runnable onTakeOver) {
        this.app = app;
        this.policy = policy;
        this.refusals = new RefusalLog(app.contextPath());
        this.store = new AppSessionStore(service, app.contextPath(), codec.maxBytes());
        this.codec = codec;
        this.accessReporter = new AccessReporter(store, sweeper);
        this.expiry = sweeper.job(this::sweep);
        this.onTakeOver = onTakeOver;
    }

    @Override
    public void takeOver() {
        onTakeOver.run();
        expiry.runIn(0);
    }

    @Override
    public SessionAccess access(List<String> requestedIds) {
        ClusterAccess access = new ClusterAccess(
                this,
                requestedIds.stream()
                        .filter(SessionIds::isWellFormed)
                        .limit(MAX_IDS_TRIED)
                        .toList());
        accessReporter.begin(access);
        return access;
    }

    /** The sessions of the whole cluster, as of the last sweep. */
    @Override
    public int count() {
        return count;
    }

    @Override
    public IdleSessions idleSessions() {
        return new IdleSessions(
                policy.timeoutSeconds(), List.copyOf(store.idleTimes().values()));
    }

    @Override
    public int expire(Duration idle) {
        int ended = 0;
        for (Map.Entry<String, Duration> session : store.idleTimes().entrySet()) {
            SessionStore.Snapshot removed =
                    session.getValue().compareTo(idle) < 0 ? null : store.remove(session.getKey());
            if (removed != null) {
                newCopy(removed.id()).expire(removed);
                ended++;
            }
        }
        count = store.count();
        return ended;
    }

    /** Whatever the fate, the sessions stay in the store, because other nodes may serve them. */
    @Override
    public void close(SessionFate fate) {
        closed = true;
        expiry.cancel();
        accessReporter.close();
    }

    @Nullable
    ClusterSession load(String id) {
        ClusterSession session = inUse.hold(id, this::newCopy);
        boolean found = false;
        try {
            found = session.load(id);
            return found ? session : null;
        } finally {
            if (!found) {
                inUse.release(session, () -> {});
            }
        }
    }

    /** Returns null if the store has no room, or has the id already. */
    @Nullable
    ClusterSession create(String id) {
        SessionStore.Snapshot created = store.create(id, policy);
        if (created == null) {
            return null;
        }
        inUse.forgetIfEnded(id);
        ClusterSession session = inUse.hold(created.id(), this::newCopy);
        session.begin(created);
        return session;
    }

    /** After a creation that was refused: the session that another request has made under the id. */
    ClusterSession loadRival(String id) {
        ClusterSession rival = load(id);
        if (rival == null) {
            throw policy.limitReached();
        }
        return rival;
    }

    /** Runs background work, which is due again soon. The store reports its own outages. */
    static void unlessStoreIsDown(Runnable work) {
        try {
            work.run();
        } catch (SessionUnavailableException e) {
            LOG.debug("Background work on sessions is put off", e);
        }
    }

    /** One at a time, so that a node that dies takes no more than one session's events with it. */
    private void sweep() {
        expiry.runIn(EXPIRY_PAUSE_MILLIS);
        unlessStoreIsDown(() -> {
            SessionStore.Snapshot next;
            while (!closed && (next = store.removeExpired()) != null) {
                SessionStore.Snapshot expired = next;
                app.runInside(() -> newCopy(expired.id()).expire(expired));
            }
            count = store.count();
        });
    }

    private ClusterSession newCopy(String id) {
        return new ClusterSession(app, id, store, codec, inUse);
    }
}
