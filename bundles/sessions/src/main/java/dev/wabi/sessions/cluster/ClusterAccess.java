package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.WebSession;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request's use of the store. Nothing is fetched until the app asks for its session. */
final class ClusterAccess implements SessionAccess {
    final long arrivedNanos = System.nanoTime();
    private final ClusterManager manager;
    private volatile List<String> candidateIds;
    private volatile @Nullable ClusterSession session;
    private boolean searched;
    private boolean saveFailed;

    ClusterAccess(ClusterManager manager, List<String> requestedIds) {
        this.manager = manager;
        this.candidateIds = requestedIds;
    }

    @Override
    public @Nullable WebSession find() {
        if (!searched) {
            for (int i = 0; session == null && i < candidateIds.size(); i++) {
                session = manager.load(candidateIds.get(i));
            }
            searched = true;
            candidateIds = List.of();
        }
        ClusterSession found = session;
        return found != null && found.isValid() ? found : null;
    }

    @Override
    public WebSession create() {
        ClusterSession created = manager.create();
        ClusterSession earlier = session;
        session = created;
        searched = true;
        if (earlier != null) {
            manager.inUse.leave(earlier);
        }
        manager.app.listeners().sessionCreated(created);
        return created;
    }

    @Override
    public void save() {
        save(session, false);
    }

    @Override
    public void close() {
        ClusterSession used = session;
        manager.visits.end(this);
        session = null;
        if (used != null) {
            manager.inUse.leave(used);
        }
        save(used, true);
    }

    /** The ids under which this request's session may be stored. */
    List<String> ids() {
        ClusterSession used = session;
        return used != null ? List.of(used.getId()) : candidateIds;
    }

    /** Once the visitor has been told of a failure, the change is not tried again behind their back. */
    private void save(@Nullable ClusterSession used, boolean late) {
        if (used != null && !saveFailed) {
            saveFailed = true;
            used.save(late);
            saveFailed = false;
        }
    }
}
