package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The apps that a request has been dispatched into. It stays in each until it ends, so it meets one version of each. */
public final class EnteredApps {
    private final List<AppScope> scopes = new CopyOnWriteArrayList<>();
    private final Deque<Lease> leases = new ConcurrentLinkedDeque<>();

    EnteredApps(AppScope own) {
        scopes.add(own);
    }

    /** The request's scope in any version of an app; null if it has not been there. */
    public @Nullable AppScope find(AppContext app) {
        return scopes.stream()
                .filter(scope -> scope.context().isVersionOf(app))
                .findFirst()
                .orElse(null);
    }

    public void add(AppScope scope, Lease lease) {
        leases.push(lease);
        scopes.add(scope);
    }

    void detachAll(Runnable expire) {
        leases.forEach(lease -> lease.detach(expire));
    }

    void leaveAll() {
        Lease lease = leases.poll();
        if (lease != null) {
            try {
                lease.release();
            } finally {
                leaveAll();
            }
        }
    }
}
