package dev.wabi.sessions.memory;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.sessions.file.PassivatedSession;
import dev.wabi.sessions.file.SessionFileWriter;
import dev.wabi.sessions.file.SessionFolder;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes all sessions into or out of one version of an app, once. They go one at a time, each from where it was to
 * where it will be, so the heap never holds more than a few of them twice.
 */
final class SessionTransfer {
    private static final Logger LOG = LoggerFactory.getLogger(SessionTransfer.class);

    private final MemoryManager version;
    private final SessionTable table;
    private final String app;
    private final Duration callbackLimit;
    private final Consumer<String> losses;
    private final CallbackWatchdog watchdog;
    private boolean hasHung;
    private int lost;

    SessionTransfer(MemoryManager version, Duration callbackLimit, Consumer<String> losses) {
        this.version = version;
        this.table = version.table();
        this.app = ContextPaths.display(version.app().contextPath());
        this.callbackLimit = callbackLimit;
        this.losses = losses;
        this.watchdog = new CallbackWatchdog(callbackLimit, this::giveUp);
    }

    /** Makes the version the table's owner, and activates the sessions that are with no version, as far as they fit. */
    void load(SessionFolder files) {
        table.attach(files.open());
        table.owner(version);
        forEach(SessionEntry::isPassivated, (entry, timed) -> activate(version, entry, timed));
        if (table.countOnDisk() > 0) {
            HeapLimit heap = HeapLimit.forStart();
            // From a file that is larger than the heap, nothing is loaded that no visitor asks for.
            long heapBytes = Runtime.getRuntime().maxMemory();
            watchdog.forEach(
                    table.loader((file, number) -> file.bytes() < heapBytes && heap.admits(file.bytesOf(number))),
                    reserving((entry, timed) -> activate(version, entry, timed)));
        }
        int onDisk = table.countOnDisk();
        files.retire(onDisk > 0);
        if (onDisk == 0) {
            files.deleteOverflow();
        } else {
            LOG.warn(
                    "{}: {} of {} sessions stay on disk until their visitors return, because {}",
                    app,
                    onDisk,
                    table.size(),
                    hasHung ? "the app's code hangs" : "the heap may be too small for them (-Xmx)");
        }
        version.sweepSoon();
    }

    void moveTo(MemoryManager successor) {
        release((entry, timed) -> {
            passivate(entry, timed);
            activate(successor, entry, timed);
        });
        reportLost();
    }

    /** Writes the version's sessions to the file, with those that another version has left there or in the table. */
    void save(SessionFolder files) {
        table.owner(null);
        table.attach(files.open());
        files.retire(true);
        SessionFileWriter writer = files.newWriter();
        boolean committed;
        try {
            release((entry, timed) -> {
                passivate(entry, timed);
                write(entry, writer);
            });
            table.entries().forEach(entry -> write(entry, writer));
            table.moveFromDisk(writer);
        } finally {
            committed = files.commit(writer);
            reportLost();
        }
        int onDisk = table.countOnDisk();
        if (committed && onDisk == 0) {
            files.deleteOverflow();
        }
        IOException failure = writer.failure();
        if (failure != null) {
            long unsaved = onDisk
                    + table.entries().stream()
                            .filter(SessionEntry::isPassivated)
                            .count();
            LOG.error("{}: {} sessions cannot be saved in {}: {}", app, unsaved, files, failure.toString());
        }
    }

    /** Invalidates the version's sessions, and if it is the owner also those that are with no version. */
    void end() {
        CallbackWatchdog.Task destroy = (entry, timed) -> {
            activate(version, entry, timed);
            MemorySession session = entry.sessionOf(version);
            if (session != null && session.claimEnd()) {
                timed.execute(() -> version.app().runInside(session::destroy));
            }
        };
        release(destroy);
        if (table.owner() == version) {
            if (table.countOnDisk() > 0) {
                HeapLimit heap = HeapLimit.forRequests();
                watchdog.forEach(table.loader((file, number) -> heap.admits(file.bytesOf(number))), reserving(destroy));
            }
            table.owner(null);
            table.forgetFiles();
        }
    }

    /** Afterwards no session is with the version. */
    private void release(CallbackWatchdog.Task task) {
        forEach(entry -> entry.mayBeWith(version), task);
        // Those for which the heap had no room, before the others made some.
        forEach(entry -> entry.sessionOf(version) != null, task);
        table.entries().forEach(this::loseIfStillHere);
    }

    private void passivate(SessionEntry entry, Executor timed) {
        MemorySession session = entry.sessionOf(version);
        if (session != null) {
            boolean expired = entry.millisLeft(System.currentTimeMillis()) <= 0 && session.claimEnd();
            timed.execute(() -> version.app().runInside(expired ? session::destroy : session::passivate));
        }
    }

    private static void activate(MemoryManager target, SessionEntry entry, Executor timed) {
        if (target.isOwner() && entry.isPassivated()) {
            timed.execute(() -> target.app().runInside(() -> target.activate(entry)));
        }
    }

    private void write(SessionEntry entry, SessionFileWriter writer) {
        PassivatedSession session = entry.passivated();
        if (session != null && writer.write(session) && entry.claimEnd(null)) {
            table.remove(entry);
        }
    }

    private void forEach(Predicate<SessionEntry> wanted, CallbackWatchdog.Task task) {
        List<SessionEntry> entries = table.entries().stream().filter(wanted).toList();
        if (!entries.isEmpty()) {
            Iterator<SessionEntry> next = entries.iterator();
            watchdog.forEach(() -> next.hasNext() ? next.next() : null, reserving(task));
        }
    }

    private static CallbackWatchdog.Task reserving(CallbackWatchdog.Task task) {
        return (entry, timed) -> {
            try {
                // A request may be moving the session, and may hang in the app's code as well.
                timed.execute(entry::beginMove);
                task.run(entry, timed);
            } finally {
                entry.endMove();
            }
        };
    }

    private void giveUp(SessionEntry entry, Thread worker) {
        Thread mover = entry.cancelMove();
        if (version.isClosed()) {
            loseIfStillHere(entry);
        }
        if (!hasHung) {
            hasHung = true;
            Throwable where = new Throwable("It hangs here");
            where.setStackTrace((mover != null ? mover : worker).getStackTrace());
            LOG.error(
                    "{}: the app's code has not returned from a session within {} s (sessions.callbackSeconds),"
                            + " and is given up. The other sessions go on",
                    app,
                    callbackLimit.toSeconds(),
                    where);
        }
    }

    private void loseIfStillHere(SessionEntry entry) {
        MemorySession session = entry.sessionOf(version);
        if (session != null && session.endWithoutEvents()) {
            lost++;
        }
    }

    private void reportLost() {
        if (lost > 0) {
            losses.accept(app + ": " + lost + (lost == 1 ? " session is" : " sessions are")
                    + " lost, because passivation " + (hasHung ? "hangs in the app's code" : "failed"));
        }
    }
}
