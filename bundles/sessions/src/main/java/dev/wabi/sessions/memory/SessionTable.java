package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.SessionIds;
import dev.wabi.sessions.core.SessionSearch;
import dev.wabi.sessions.file.PassivatedSession;
import dev.wabi.sessions.file.SessionFile;
import dev.wabi.sessions.file.SessionFileWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sessions of one context path, whichever version has them, and those that are still on disk. */
final class SessionTable {
    private static final Logger LOG = LoggerFactory.getLogger(SessionTable.class);

    private final Map<String, SessionEntry> entries = new ConcurrentHashMap<>();
    private final AtomicInteger size = new AtomicInteger();
    /** More than one only after a save that failed halfway. */
    private final List<SessionFile> files = new ArrayList<>();

    private final HeapLimit heap = HeapLimit.forRequests();
    private volatile @Nullable MemoryManager owner;
    private volatile boolean ending;

    /** Chooses sessions on disk. */
    interface Selector {
        boolean wants(SessionFile file, int number);
    }

    /** The version to which the sessions move; null once that has closed and until another takes over. */
    @Nullable
    MemoryManager owner() {
        return owner;
    }

    void owner(@Nullable MemoryManager version) {
        owner = version;
    }

    /** Whether each session ends when the version that has it closes. */
    boolean isEnding() {
        return ending;
    }

    void markEnding() {
        ending = true;
    }

    /** @throws SessionUnavailableException if the session is on disk and has to stay there */
    @Nullable
    SessionEntry find(String id) {
        SessionEntry entry = entries.get(id);
        return entry != null ? entry : findOnDisk(id);
    }

    /** Returns false if the table is full or has the id already. */
    boolean add(SessionEntry entry, int limit) {
        if (size.getAndUpdate(now -> now < limit ? now + 1 : now) >= limit) {
            return false;
        }
        if (entries.putIfAbsent(entry.id(), entry) != null) {
            size.decrementAndGet();
            return false;
        }
        return true;
    }

    /** Called once for an entry, by whoever claimed its end. */
    void remove(SessionEntry entry) {
        entries.remove(entry.id());
        size.decrementAndGet();
    }

    void changeId(SessionEntry entry) {
        entry.changeId(SessionIds.next(), entries);
    }

    /** The sessions in the heap. */
    Collection<SessionEntry> entries() {
        return entries.values();
    }

    int size() {
        return size.get();
    }

    synchronized void attach(@Nullable SessionFile file) {
        if (file != null) {
            files.add(file);
            size.addAndGet(file.size());
        }
    }

    /** Also closes the files that have no session left. */
    synchronized int countOnDisk() {
        files.stream().filter(file -> file.size() == 0).toList().forEach(this::detach);
        return files.stream().mapToInt(SessionFile::size).sum();
    }

    synchronized void forgetFiles() {
        List.copyOf(files).forEach(this::detach);
    }

    /** Each call of the result brings the next wanted session from disk into the table, or gives null at the end. */
    synchronized Supplier<@Nullable SessionEntry> loader(Selector selector) {
        return new Loader(new ArrayList<>(files), selector);
    }

    /** Of each session, in the heap or on disk. */
    synchronized List<Duration> idleTimes(long now) {
        List<Duration> times = new ArrayList<>();
        entries.values().forEach(entry -> times.add(Duration.ofMillis(entry.idleMillis(now))));
        for (SessionFile file : files) {
            for (int i = file.next(0); i != SessionFile.NONE; i = file.next(i + 1)) {
                times.add(Duration.ofMillis(Math.max(0, now - file.idleSince(i))));
            }
        }
        return times;
    }

    /** When the first session on disk expires; {@link SessionEntry#NEVER} if none does. */
    synchronized long firstExpiryOnDisk() {
        long first = SessionEntry.NEVER;
        for (SessionFile file : files) {
            for (int i = file.next(0); i != SessionFile.NONE; i = file.next(i + 1)) {
                first = Math.min(first, file.expiresAt(i));
            }
        }
        return first;
    }

    /** @param toDestroy gets those that are with a version, whose listeners have yet to be told */
    void endMatches(SessionSearch search, Consumer<MemorySession> toDestroy) throws IOException {
        try {
            // First, since a request can bring a session from disk into the heap, and not the other way.
            endMatchesOnDisk(search);
        } finally {
            for (SessionEntry entry : entries.values()) {
                if (search.matches(entry.note(search.note())) && entry.claimEndWhereverItIs()) {
                    remove(entry);
                    search.countEnded(1);
                    Optional.ofNullable(entry.session()).ifPresent(toDestroy);
                }
            }
        }
    }

    private synchronized void endMatchesOnDisk(SessionSearch search) throws IOException {
        for (SessionFile file : files) {
            int removed = file.removeMatches(search);
            size.addAndGet(-removed);
            search.countEnded(removed);
        }
    }

    /** The sessions on disk that can be written leave the table. */
    synchronized void moveFromDisk(SessionFileWriter target) {
        for (SessionFile file : files) {
            for (int i = file.next(0); i != SessionFile.NONE && file.copy(i, target); i = file.next(i + 1)) {
                file.remove(i);
                size.decrementAndGet();
            }
        }
    }

    private synchronized @Nullable SessionEntry findOnDisk(String id) {
        // Without an owner they are on their way to another file.
        for (SessionFile file : owner == null ? List.<SessionFile>of() : files) {
            for (int i = file.nextLike(id, 0); i != SessionFile.NONE; i = file.nextLike(id, i + 1)) {
                if (!heap.admits(file.bytesOf(i))) {
                    throw new SessionUnavailableException(
                            "The session is on disk, and the heap has no room for it", null);
                }
                try {
                    load(file, i);
                } catch (UncheckedIOException e) {
                    throw new SessionUnavailableException("The session cannot be read from disk: " + e.getCause(), e);
                }
            }
        }
        return entries.get(id);
    }

    private SessionEntry load(SessionFile file, int number) {
        try {
            PassivatedSession session = file.read(number);
            SessionEntry entry = new SessionEntry(session);
            SessionEntry present = entries.putIfAbsent(session.id(), entry);
            file.remove(number);
            if (present == null) {
                return entry;
            }
            size.decrementAndGet();
            return present;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void detach(SessionFile file) {
        files.remove(file);
        size.addAndGet(-file.size());
        try {
            file.close();
        } catch (IOException e) {
            LOG.debug("A file of sessions did not close", e);
        }
    }

    private final class Loader implements Supplier<@Nullable SessionEntry> {
        private final List<SessionFile> unread;
        private final Selector selector;
        private int from;

        Loader(List<SessionFile> unread, Selector selector) {
            this.unread = unread;
            this.selector = selector;
        }

        @Override
        public @Nullable SessionEntry get() {
            synchronized (SessionTable.this) {
                while (!unread.isEmpty()) {
                    SessionFile file = unread.get(0);
                    int number = file.next(from);
                    from = number + 1;
                    if (number == SessionFile.NONE) {
                        unread.remove(0);
                    } else if (selector.wants(file, number)) {
                        return load(file, number);
                    }
                }
                return null;
            }
        }
    }
}
