package dev.wabi.dispatcher.route;

import dev.wabi.api.app.RequestHold;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** One caller's share in the holds on some paths. */
final class PathHold implements RequestHold {
    private static final Duration POLL = Duration.ofMillis(1);

    /** An asynchronous request may be a stream that never ends, and it has left the filters behind. */
    private static final Duration WAIT_FOR_DETACHED = Duration.ofSeconds(1);

    private final Routes routes;
    private final Map<String, Long> heldSinceNanos;
    private final AtomicBoolean open = new AtomicBoolean(true);

    PathHold(Routes routes, Set<String> paths) {
        this.routes = routes;
        heldSinceNanos = paths.stream().collect(Collectors.toMap(path -> path, routes::beginHold));
    }

    @Override
    public boolean awaitIdle(Duration limit) {
        boolean idle = true;
        for (Map.Entry<String, Long> path : heldSinceNanos.entrySet()) {
            idle &= awaitIdle(path.getKey(), path.getValue(), limit);
        }
        return idle;
    }

    @Override
    public void close() {
        if (open.getAndSet(false)) {
            heldSinceNanos.keySet().forEach(routes::endHold);
        }
    }

    private boolean awaitIdle(String path, long sinceNanos, Duration limit) {
        while (true) {
            long waited = System.nanoTime() - sinceNanos;
            boolean withDetached = waited < WAIT_FOR_DETACHED.toNanos();
            boolean busy = routes.versionsAt(path).stream().anyMatch(app -> app.hasOtherRequests(withDetached));
            if (!busy || waited >= limit.toNanos()) {
                return !busy;
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
    }
}
