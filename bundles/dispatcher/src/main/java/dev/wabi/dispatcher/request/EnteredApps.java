package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The apps that a request has been dispatched into. It stays in each until it ends, so it meets one version of each. */
public final class EnteredApps {
    private final List<AppScope> scopes = new ArrayList<>();
    private final Deque<Runnable> exits = new ArrayDeque<>();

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

    public void add(AppScope scope, Runnable exit) {
        exits.push(exit);
        scopes.add(scope);
    }

    void leaveAll() {
        Runnable exit = exits.poll();
        if (exit != null) {
            try {
                exit.run();
            } finally {
                leaveAll();
            }
        }
    }
}
