package dev.wabi.sessions.memory;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionFate;
import dev.wabi.sessions.core.SessionSearch;
import dev.wabi.sessions.file.SessionFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * Keeps the table of each context path, and lets the versions of a path take over and close one at a time. Saved
 * sessions are in the path's file only while no version owns the table, so a crash cannot bring back what has changed
 * or ended since.
 */
public final class SessionRegistry {
    private final Path folder;
    private final Duration callbackLimit;
    private final Consumer<String> losses;
    private final Map<String, PathState> byPath = new HashMap<>();

    /** @param losses is told, in a sentence, of sessions that are lost */
    public SessionRegistry(Path folder, Duration callbackLimit, Consumer<String> losses) {
        this.folder = folder;
        this.callbackLimit = callbackLimit;
        this.losses = losses;
    }

    /** Forgets a path's sessions. Those of a version that is still open end with it. */
    public void discard(String contextPath) {
        withPath(contextPath, PathState::discard);
    }

    /** Listeners are told last, so that none which hangs keeps a session alive. */
    public void endMatches(SessionSearch search) {
        Set<String> contextPaths = new TreeSet<>();
        // A path that starts or stops meanwhile moves between the two, so the map is read on both sides.
        contextPaths.addAll(pathsInMemory());
        try {
            contextPaths.addAll(SessionFolder.contextPathsIn(folder));
        } catch (IOException e) {
            search.reportProblem(folder + " cannot be listed: " + e);
        }
        contextPaths.addAll(pathsInMemory());
        List<MemorySession> ended = new ArrayList<>();
        for (String contextPath : contextPaths) {
            withPath(contextPath, path -> {
                try {
                    path.table.endMatches(search, ended::add);
                    path.files.removeMatches(search);
                } catch (IOException e) {
                    search.reportProblem(path.files + " cannot be searched or rewritten: " + e);
                }
            });
        }
        for (MemorySession session : ended) {
            BackgroundLoop.attempt(
                    "The end of a session", () -> session.version.app().runInside(session::destroy));
        }
    }

    private synchronized Set<String> pathsInMemory() {
        return Set.copyOf(byPath.keySet());
    }

    /** Reports the sessions that could not be saved and have waited in vain for another version. */
    public void close() {
        Map<String, PathState> left;
        synchronized (this) {
            left = Map.copyOf(byPath);
        }
        left.forEach((contextPath, path) -> {
            if (path.table.size() > 0) {
                losses.accept(ContextPaths.display(contextPath) + ": " + path.table.size()
                        + " sessions are lost, because they were not saved in " + path.files);
            }
            if (path.table.owner() == null) {
                path.table.forgetFiles();
            }
        });
    }

    void takeOver(MemoryManager version) {
        withPath(version.app().contextPath(), path -> {
            if (version.isClosed() || path.table.owner() == version) {
                return;
            }
            if (version.table() != path.table) {
                transfer(version).end();
                version.use(path.table);
                path.versions++;
            }
            transfer(version).load(path.files);
        });
    }

    void close(MemoryManager version, SessionFate fate) {
        withPath(version.app().contextPath(), path -> {
            if (!version.markClosed()) {
                return;
            }
            SessionTable table = version.table();
            MemoryManager owner = table.owner();
            if (table == path.table) {
                path.versions--;
                // The owner's fate decides for all versions.
                if (owner == version && fate == SessionFate.END) {
                    path.discard();
                }
            }
            if (table.isEnding()) {
                transfer(version).end();
            } else if (owner != null && owner != version) {
                transfer(version).moveTo(owner);
            } else {
                transfer(version).save(path.files);
            }
        });
    }

    private SessionTransfer transfer(MemoryManager version) {
        return new SessionTransfer(version, callbackLimit, losses);
    }

    private void withPath(String contextPath, Consumer<PathState> work) {
        PathState path;
        synchronized (this) {
            path = byPath.computeIfAbsent(
                    contextPath, absent -> new PathState(new SessionFolder(folder, absent, losses)));
            path.callers++;
        }
        path.lock.lock();
        try {
            work.accept(path);
        } finally {
            synchronized (this) {
                // Sessions that could not be saved stay, so that at least an update loses nothing.
                if (--path.callers == 0 && path.versions == 0 && path.table.size() == 0) {
                    byPath.remove(contextPath);
                }
            }
            path.lock.unlock();
        }
    }

    private static final class PathState {
        final Lock lock = new ReentrantLock();
        final SessionFolder files;
        volatile SessionTable table = new SessionTable();
        /** The open versions that share the table. */
        int versions;

        int callers;

        PathState(SessionFolder files) {
            this.files = files;
        }

        void discard() {
            table.markEnding();
            if (table.owner() == null) {
                table.forgetFiles();
            }
            table = new SessionTable();
            versions = 0;
            files.deleteAll();
        }
    }
}
