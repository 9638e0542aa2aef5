package dev.wabi.sessions.cluster;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * The sessions that requests on this node are using. Between requests a node keeps nothing. A copy stays until its last
 * request has stored it, since a second copy would take that write for another node's and drop its own changes.
 */
final class SessionsInUse {
    private final Map<String, ClusterSession> byId = new HashMap<>();
    private final Map<ClusterSession, Use> uses = new HashMap<>();

    /** @param id where the session is filed, which is not its id while that changes */
    private record Use(String id, int holders) {}

    synchronized ClusterSession hold(String id, Function<String, ClusterSession> factory) {
        ClusterSession session = byId.computeIfAbsent(id, factory);
        uses.compute(session, (key, use) -> new Use(id, use == null ? 1 : use.holders + 1));
        session.requests.incrementAndGet();
        return session;
    }

    /** @param lastStep runs when the caller no longer counts as one of the session's requests */
    void release(ClusterSession session, Runnable lastStep) {
        session.requests.decrementAndGet();
        try {
            lastStep.run();
        } finally {
            drop(session);
        }
    }

    /** Makes way for a new session under the id of one that has ended, and that requests still hold. */
    synchronized void forgetIfEnded(String id) {
        byId.computeIfPresent(id, (key, session) -> session.isValid() ? session : null);
    }

    synchronized void renamed(ClusterSession session) {
        Use use = uses.get(session);
        if (use != null) {
            String newId = session.getId();
            byId.remove(use.id, session);
            byId.put(newId, session);
            uses.put(session, new Use(newId, use.holders));
        }
    }

    private synchronized void drop(ClusterSession session) {
        Use use = Objects.requireNonNull(uses.remove(session));
        if (use.holders > 1) {
            uses.put(session, new Use(use.id, use.holders - 1));
        } else {
            byId.remove(use.id, session);
        }
    }
}
