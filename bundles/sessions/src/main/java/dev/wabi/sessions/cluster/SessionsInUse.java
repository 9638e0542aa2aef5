package dev.wabi.sessions.cluster;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** The sessions that requests on this node are using. Between requests a node keeps nothing. */
final class SessionsInUse {
    private final Map<String, ClusterSession> byId = new HashMap<>();
    /** Where each is filed, which is not its id while that changes. */
    private final Map<ClusterSession, String> filedUnder = new HashMap<>();

    synchronized ClusterSession enter(String id, Function<String, ClusterSession> factory) {
        ClusterSession session = byId.computeIfAbsent(id, factory);
        filedUnder.put(session, id);
        session.requests.incrementAndGet();
        return session;
    }

    synchronized void leave(ClusterSession session) {
        if (session.requests.decrementAndGet() == 0) {
            byId.remove(filedUnder.remove(session), session);
        }
    }

    synchronized void renamed(ClusterSession session) {
        String newId = session.getId();
        String oldId = filedUnder.replace(session, newId);
        if (oldId != null) {
            byId.remove(oldId, session);
            byId.put(newId, session);
        }
    }
}
