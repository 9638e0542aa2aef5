package dev.wabi.dispatcher.route;

import dev.wabi.api.app.RequestHold;
import dev.wabi.dispatcher.app.WebApp;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** One caller's share in the holds on some paths. */
final class PathHold implements RequestHold {
    private static final Duration POLL = Duration.ofMillis(1);

    private final Routes routes;
    private final Map<String, Long> heldSinceNanos;
    private final AtomicBoolean open = new AtomicBoolean(true);

    PathHold(Routes routes, Set<String> paths) {
        this.routes = routes;
        heldSinceNanos = paths.stream().collect(Collectors.toMap(path -> path, routes::beginHold));
    }

    @Override
    public boolean awaitIdle(Duration limit) {
        heldSinceNanos.forEach((path, since) -> {
            long nextExpiry = since + WebApp.DETACHED_GRACE.toNanos();
            while (isBusy(path) && System.nanoTime() - since < limit.toNanos()) {
                if (System.nanoTime() - nextExpiry >= 0) {
                    routes.versionsAt(path).forEach(WebApp::expireDetached);
                    nextExpiry += WebApp.DETACHED_GRACE.toNanos();
                }
                LockSupport.parkNanos(POLL.toNanos());
            }
        });
        return heldSinceNanos.entrySet().stream()
                .noneMatch(path -> System.nanoTime() - path.getValue() >= limit.toNanos() && isBusy(path.getKey()));
    }

    @Override
    public void close() {
        if (open.getAndSet(false)) {
            heldSinceNanos.keySet().forEach(routes::endHold);
        }
    }

    private boolean isBusy(String path) {
        return routes.versionsAt(path).stream().anyMatch(WebApp::hasOtherRequests);
    }
}
