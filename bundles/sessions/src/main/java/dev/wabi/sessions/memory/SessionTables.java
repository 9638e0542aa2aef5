package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionFate;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Knows which versions share the table of each path. A path's sessions are in its file while no version is there, and
 * only then: so a crash cannot bring back what has changed or ended since.
 */
public final class SessionTables {
    private final SavedSessions saved;
    private final Map<String, Lineage> byPath = new HashMap<>();
    private final Map<MemoryManager, Lineage> byVersion = new HashMap<>();

    public SessionTables(Path folder) {
        this.saved = new SavedSessions(folder);
    }

    /** Forgets a path's sessions. Those of a version that is still closing end with it. */
    public synchronized void discard(String contextPath) {
        byPath.remove(contextPath);
        saved.delete(contextPath);
    }

    synchronized void join(MemoryManager version) {
        Lineage lineage = byPath.computeIfAbsent(version.app().contextPath(), this::load);
        lineage.open.add(version);
        byVersion.put(version, lineage);
        version.joined(lineage.table, ++lineage.newestRank);
        lineage.newest = version;
    }

    /** Whether the sessions of a version that closes are to end. The newest version's fate decides for all. */
    synchronized boolean endsWith(MemoryManager version, SessionFate fate) {
        Lineage lineage = byVersion.get(version);
        if (lineage == null) {
            return true;
        }
        if (lineage.newest == version && fate == SessionFate.END) {
            byPath.remove(version.app().contextPath(), lineage);
        }
        return byPath.get(version.app().contextPath()) != lineage;
    }

    /** Returns the version that is to adopt the parked sessions, if there is one. The last to leave saves them. */
    synchronized @Nullable MemoryManager leave(MemoryManager version) {
        Lineage lineage = byVersion.remove(version);
        if (lineage == null) {
            return null;
        }
        lineage.open.remove(version);
        if (lineage.newest == version) {
            lineage.newest = null;
        }
        String path = version.app().contextPath();
        // If the file cannot be written the table stays, so that at least an update loses nothing.
        if (lineage.open.isEmpty() && byPath.get(path) == lineage && saved.save(path, lineage.parked())) {
            byPath.remove(path);
        }
        return lineage.newest;
    }

    private Lineage load(String contextPath) {
        Lineage lineage = new Lineage();
        saved.take(contextPath).forEach(parked -> lineage.table.add(new Seat(parked), Integer.MAX_VALUE));
        return lineage;
    }

    /** The versions that follow one another on a path. */
    private static final class Lineage {
        final SessionTable table = new SessionTable();
        final Set<MemoryManager> open = new HashSet<>();

        @Nullable
        MemoryManager newest;

        int newestRank;

        List<ParkedSession> parked() {
            return table.seats().stream()
                    .map(Seat::parked)
                    .filter(Objects::nonNull)
                    .toList();
        }
    }
}
