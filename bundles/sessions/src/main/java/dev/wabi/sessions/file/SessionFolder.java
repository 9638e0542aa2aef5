package dev.wabi.sessions.file;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.sessions.core.SessionSearch;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files of one context path in the folder of saved sessions. Only the one without a suffix is read at a start. */
public final class SessionFolder {
    private static final Logger LOG = LoggerFactory.getLogger(SessionFolder.class);

    private final String app;
    private final Path folder;
    private final Path saved;
    private final Path unfinished;
    private final Path overflow;
    private final Path damaged;
    private final Consumer<String> losses;
    private boolean hasOverflow;

    /** @param losses is told, in a sentence, of sessions that are lost */
    public SessionFolder(Path folder, String contextPath, Consumer<String> losses) {
        // An app at /ROOT must not get the root app's file.
        String name = contextPath.isEmpty()
                ? "ROOT"
                : URLEncoder.encode(contextPath.substring(1), StandardCharsets.UTF_8)
                        .replaceFirst("^ROOT$", "%52OOT");
        this.app = ContextPaths.display(contextPath);
        this.folder = folder;
        this.saved = folder.resolve(name + ".sessions");
        this.unfinished = folder.resolve(name + ".sessions.tmp");
        this.overflow = folder.resolve(name + ".sessions.overflow");
        this.damaged = folder.resolve(name + ".sessions.damaged");
        this.losses = losses;
    }

    /** The paths that have sessions saved in a folder. */
    public static List<String> contextPathsIn(Path folder) throws IOException {
        if (Files.notExists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("([^%]|%\\p{XDigit}{2})+\\.sessions"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .map(name -> name.equals("ROOT") ? "" : "/" + URLDecoder.decode(name, StandardCharsets.UTF_8))
                    .toList();
        }
    }

    /** Writes the saved file anew, without the sessions that a search is for. A failure leaves it as it was. */
    public void removeMatches(SessionSearch search) throws IOException {
        if (Files.notExists(saved)) {
            return;
        }
        try (SessionFile file = SessionFile.open(saved)) {
            int removed = file.removeMatches(search);
            if (removed == 0) {
                return;
            }
            SessionFileWriter writer = newWriter();
            int next = file.next(0);
            while (next != SessionFile.NONE && file.copy(next, writer)) {
                next = file.next(next + 1);
            }
            writer.finish();
            IOException failure = writer.failure();
            if (failure != null) {
                delete(unfinished);
                throw failure;
            } else if (writer.count() > 0) {
                Files.move(unfinished, saved, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.delete(saved);
            }
            syncFolder();
            search.countEnded(removed);
        }
    }

    /** Returns null if nothing is saved, or if the file cannot be used, which is then set aside and reported. */
    public @Nullable SessionFile open() {
        if (!Files.exists(saved)) {
            return null;
        }
        try {
            return SessionFile.open(saved);
        } catch (UnreadableFileException e) {
            setAside(e.sessions() > 0 ? e.sessions() + " " : "", String.valueOf(e.getMessage()));
        } catch (IOException e) {
            setAside("", e.toString());
        }
        return null;
    }

    /**
     * Keeps the next start from reading the saved sessions again, since they may change or end from here on.
     *
     * @param stillNeeded whether some of them are nowhere else
     */
    public void retire(boolean stillNeeded) {
        try {
            if (Files.exists(saved)) {
                if (stillNeeded) {
                    Files.move(saved, overflow, StandardCopyOption.REPLACE_EXISTING);
                    hasOverflow = true;
                } else {
                    Files.delete(saved);
                }
                syncFolder();
            }
        } catch (IOException e) {
            LOG.error(
                    "{}: {} cannot be removed, so its sessions would come back after a crash: {}", app, saved, e + "");
        }
    }

    /** For when no session is left in the file that {@link #retire} has kept. One that a crash left stays. */
    public void deleteOverflow() {
        if (hasOverflow) {
            hasOverflow = false;
            delete(overflow);
        }
    }

    public SessionFileWriter newWriter() {
        return new SessionFileWriter(unfinished);
    }

    /** Makes what was written the saved file. Returns false, after reporting the loss, if that fails. */
    public boolean commit(SessionFileWriter writer) {
        try {
            writer.finish();
            if (writer.count() > 0) {
                Files.move(unfinished, saved, StandardCopyOption.ATOMIC_MOVE);
                syncFolder();
            }
            return true;
        } catch (IOException e) {
            losses.accept(
                    app + ": " + writer.count() + " sessions are lost, because " + saved + " cannot be written: " + e);
            return false;
        }
    }

    public void deleteAll() {
        hasOverflow = false;
        List.of(saved, unfinished, overflow, damaged).forEach(this::delete);
    }

    @Override
    public String toString() {
        return saved.toString();
    }

    private void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("{}: saved sessions cannot be deleted: {}", app, e.toString());
        }
    }

    private void setAside(String count, String reason) {
        String outcome;
        try {
            Files.move(saved, damaged, StandardCopyOption.REPLACE_EXISTING);
            outcome = "It is kept as " + damaged.getFileName();
        } catch (IOException e) {
            outcome = "Nor can it be set aside: " + e;
        }
        losses.accept(app + " starts without its " + count + "saved sessions. " + saved + " cannot be used: " + reason
                + ". " + outcome);
    }

    private void syncFolder() {
        boolean interrupted = Thread.interrupted();
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            LOG.debug("This file system cannot sync {}", folder, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
