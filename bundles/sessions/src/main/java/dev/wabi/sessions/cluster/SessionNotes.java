package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** This node's copy of a session's notes. */
final class SessionNotes {
    static final String PREFIX = "n:";

    private final Map<String, byte[]> stored = new HashMap<>();
    private final Map<String, SessionStore.Change> unsaved = new HashMap<>();

    synchronized byte @Nullable [] get(String name) {
        SessionStore.Change change = unsaved.get(PREFIX + name);
        return change != null ? change.value() : stored.get(PREFIX + name);
    }

    synchronized void set(String name, byte @Nullable [] value) {
        if (!Arrays.equals(value, get(name))) {
            unsaved.put(PREFIX + name, new SessionStore.Change(PREFIX + name, value, null));
        }
    }

    synchronized void refresh(Map<String, byte[]> values) {
        stored.clear();
        values.forEach((key, value) -> {
            if (key.startsWith(PREFIX)) {
                stored.put(key, value);
            }
        });
    }

    synchronized List<SessionStore.Change> changes() {
        return List.copyOf(unsaved.values());
    }

    synchronized void markStored(List<SessionStore.Change> written) {
        for (SessionStore.Change change : written) {
            unsaved.remove(change.name(), change);
            stored.compute(change.name(), (key, old) -> change.value());
        }
    }
}
