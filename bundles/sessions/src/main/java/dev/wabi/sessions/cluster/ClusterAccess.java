package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionUnavailableException;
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
    private boolean saved;
    private @Nullable SessionUnavailableException saveFailure;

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
            manager.inUse.release(earlier, () -> {});
        }
        manager.app.listeners().sessionCreated(created);
        return created;
    }

    @Override
    public void save() {
        // An app that swallows the failure must not get its response out at the second try.
        if (saveFailure != null) {
            throw saveFailure;
        }
        ClusterSession used = session;
        if (used != null) {
            try {
                used.save(saved ? Occasion.AGAIN : Occasion.BEFORE_RESPONSE);
                saved = true;
            } catch (SessionUnavailableException e) {
                saveFailure = e;
                throw manager.refusals.logged(e);
            }
        }
    }

    @Override
    public void close() {
        ClusterSession used = session;
        manager.visits.end(this, used == null);
        session = null;
        if (used != null) {
            manager.inUse.release(used, () -> {
                // A change whose visitor was told of a failure is not stored behind their back.
                if (saveFailure == null) {
                    used.save(Occasion.AFTER_REQUEST);
                }
            });
        }
    }

    /** The ids under which this request's session may be stored. */
    List<String> ids() {
        ClusterSession used = session;
        return used != null ? List.of(used.getId()) : candidateIds;
    }
}
