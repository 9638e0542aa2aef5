package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.sessions.core.SessionIds;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request's use of the store. Nothing is fetched until the app asks for its session. */
final class ClusterAccess implements SessionAccess {
    final long arrivedNanos = System.nanoTime();
    private final ClusterManager manager;
    private volatile List<String> candidateIds;
    private volatile @Nullable ClusterSession session;
    private boolean searched;
    private boolean saved;
    private boolean detached;
    /** Apps swallow IllegalStateException around sessions. The response must not claim success all the same. */
    private @Nullable SessionUnavailableException failure;

    ClusterAccess(ClusterManager manager, List<String> requestedIds) {
        this.manager = manager;
        this.candidateIds = requestedIds;
    }

    @Override
    public @Nullable WebSession find() {
        if (!searched) {
            for (int i = 0; session == null && i < candidateIds.size(); i++) {
                try {
                    use(manager.load(candidateIds.get(i)));
                } catch (SessionUnavailableException e) {
                    throw failed(e);
                }
            }
            searched = true;
            candidateIds = List.of();
        }
        ClusterSession found = session;
        return found != null && found.isValid() ? found : null;
    }

    @Override
    public WebSession create() {
        return create(SessionIds.next());
    }

    @Override
    public WebSession create(String id) {
        ClusterSession created;
        ClusterSession result;
        try {
            created = manager.create(id);
            result = created != null ? created : manager.loadRival(id);
        } catch (SessionUnavailableException e) {
            throw failed(e);
        }
        ClusterSession earlier = session;
        use(result);
        searched = true;
        if (earlier != null) {
            manager.inUse.release(earlier, () -> {});
        }
        if (created != null) {
            manager.app.listeners().sessionCreated(created);
        }
        return result;
    }

    @Override
    public void save() {
        ClusterSession used = session;
        if (hasFailed(used)) {
            throw manager.refusals.logged(Objects.requireNonNull(failure));
        }
        if (used != null) {
            try {
                used.save(saved ? SaveTrigger.AGAIN : SaveTrigger.BEFORE_RESPONSE);
                saved = true;
            } catch (SessionUnavailableException e) {
                throw failed(e);
            }
        }
    }

    @Override
    public void detach() {
        ClusterSession used = session;
        detached = true;
        if (used != null) {
            used.detachedRequests.incrementAndGet();
        }
    }

    @Override
    public void close() {
        ClusterSession used = session;
        manager.accessReporter.end(this, used == null);
        use(null);
        if (used != null) {
            manager.inUse.release(used, () -> {
                // A change whose visitor was told of a failure is not stored behind their back.
                if (!hasFailed(used)) {
                    used.save(SaveTrigger.AFTER_REQUEST);
                }
            });
        }
    }

    /** The ids under which this request's session may be stored. */
    List<String> ids() {
        ClusterSession used = session;
        return used != null ? List.of(used.getId()) : candidateIds;
    }

    private void use(@Nullable ClusterSession next) {
        ClusterSession earlier = session;
        session = next;
        if (detached && earlier != null) {
            earlier.detachedRequests.decrementAndGet();
        }
        if (detached && next != null) {
            next.detachedRequests.incrementAndGet();
        }
    }

    private SessionUnavailableException failed(SessionUnavailableException cause) {
        failure = cause;
        return manager.refusals.logged(cause);
    }

    private boolean hasFailed(@Nullable ClusterSession used) {
        SessionUnavailableException failedEnd = used == null ? null : used.takeFailedEnd();
        failure = failure != null ? failure : failedEnd;
        return failure != null;
    }
}
