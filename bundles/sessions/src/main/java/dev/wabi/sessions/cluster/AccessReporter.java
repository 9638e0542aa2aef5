package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import dev.wabi.sessions.core.Sweeper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Tells the store of requests in the background: so one that never touches its session still counts as an access
 * (SRV.7.6) without waiting for a round trip, and a session does not expire under a long request.
 */
final class AccessReporter {
    private static final int MAX_WAITING = 100_000;
    private static final int BATCH = 250;

    private final AppSessionStore store;
    private final Sweeper.Job job;
    private final Set<ClusterAccess> running = ConcurrentHashMap.newKeySet();
    private final Map<String, Span> ended = new ConcurrentHashMap<>();

    private record Span(long arrivedNanos, long endedNanos, boolean unseen) {}

    AccessReporter(AppSessionStore store, Sweeper sweeper) {
        this.store = store;
        this.job = sweeper.job(this::report);
    }

    void begin(ClusterAccess request) {
        running.add(request);
        job.runIn(0);
    }

    void end(ClusterAccess request, boolean unseen) {
        if (running.remove(request) && ended.size() < MAX_WAITING) {
            Span span = new Span(request.arrivedNanos, System.nanoTime(), unseen);
            request.ids().forEach(id -> ended.put(id, span));
            job.runIn(0);
        }
    }

    void close() {
        job.cancel();
        report();
    }

    private void report() {
        List<SessionStore.Visit> visits = new ArrayList<>();
        for (String id : List.copyOf(ended.keySet())) {
            Span span = ended.remove(id);
            if (span != null) {
                visits.add(new SessionStore.Visit(
                        id, millisSince(span.arrivedNanos), millisSince(span.endedNanos), span.unseen));
            }
        }
        for (ClusterAccess request : running) {
            request.ids()
                    .forEach(id -> visits.add(new SessionStore.Visit(id, millisSince(request.arrivedNanos), 0, false)));
            job.runIn(0);
        }
        ClusterManager.unlessStoreIsDown(() -> {
            for (int from = 0; from < visits.size(); from += BATCH) {
                store.visited(visits.subList(from, Math.min(from + BATCH, visits.size())));
            }
        });
    }

    private static long millisSince(long nanos) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos);
    }
}
