package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.SessionSearch;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Ends sessions in the store, across apps. */
public final class StoreSearch {
    private StoreSearch() {}

    /** @param knownPaths the apps that this node has run, which are searched even if the store cannot list the others */
    public static void endMatches(SessionSearch search, Supplier<SessionStore> store, Set<String> knownPaths) {
        Set<String> paths = new TreeSet<>(knownPaths);
        attempt(search, () -> paths.addAll(store.get().contextPaths()));
        String name = SessionNotes.PREFIX + search.note();
        for (String path : paths) {
            attempt(search, () -> search.countEnded(store.get().expireWhere(path, name, search::matches)));
        }
    }

    private static void attempt(SessionSearch search, Runnable step) {
        try {
            step.run();
        } catch (SessionUnavailableException e) {
            search.reportProblem(String.valueOf(e.getMessage()));
        }
    }
}
