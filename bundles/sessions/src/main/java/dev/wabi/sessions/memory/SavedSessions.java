package dev.wabi.sessions.memory;

import dev.wabi.api.config.ContextPaths;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder with one file for each path whose sessions wait for the next start. */
final class SavedSessions {
    private static final Logger LOG = LoggerFactory.getLogger(SavedSessions.class);

    private final Path folder;

    SavedSessions(Path folder) {
        this.folder = folder;
    }

    /** Returns false, after saying why, if the sessions are not on disk. */
    boolean save(String contextPath, List<ParkedSession> sessions) {
        if (sessions.isEmpty()) {
            return true;
        }
        Path file = file(contextPath, "");
        Path draft = file(contextPath, ".tmp");
        try {
            Files.createDirectories(folder);
            Files.deleteIfExists(draft);
            try (FileChannel channel = FileChannel.open(
                    draft, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownerOnly())) {
                SessionFormat.write(sessions, Channels.newOutputStream(channel));
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            syncFolder();
            return true;
        } catch (IOException e) {
            LOG.error(
                    "{}: {} sessions cannot be saved in {}: {}",
                    ContextPaths.display(contextPath),
                    sessions.size(),
                    file,
                    e.toString());
            return false;
        }
    }

    /** Reads a path's sessions and deletes their file. */
    List<ParkedSession> take(String contextPath) {
        Path file = file(contextPath, "");
        if (!Files.exists(file)) {
            return List.of();
        }
        try {
            List<ParkedSession> sessions;
            try (InputStream in = Files.newInputStream(file)) {
                sessions = SessionFormat.read(in);
            }
            Files.delete(file);
            syncFolder();
            return sessions;
        } catch (IOException e) {
            String reason = e instanceof SessionFormat.Unreadable ? e.getMessage() : e.toString();
            LOG.error(
                    "{} starts without its saved sessions. {} cannot be used: {}. {}",
                    ContextPaths.display(contextPath),
                    file,
                    reason,
                    setAside(file, file(contextPath, ".damaged")));
            return List.of();
        }
    }

    void delete(String contextPath) {
        for (String suffix : List.of("", ".tmp", ".damaged")) {
            try {
                Files.deleteIfExists(file(contextPath, suffix));
            } catch (IOException e) {
                LOG.warn("{}: saved sessions cannot be deleted: {}", ContextPaths.display(contextPath), e.toString());
            }
        }
    }

    private static String setAside(Path file, Path aside) {
        try {
            Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
            return "It is kept as " + aside.getFileName();
        } catch (IOException e) {
            return "Nor can it be set aside: " + e;
        }
    }

    private Path file(String contextPath, String suffix) {
        // An app at /ROOT must not get the root app's file.
        String name = contextPath.isEmpty()
                ? "ROOT"
                : URLEncoder.encode(contextPath.substring(1), StandardCharsets.UTF_8)
                        .replaceFirst("^ROOT$", "%52OOT");
        return folder.resolve(name + ".sessions" + suffix);
    }

    private FileAttribute<?>[] ownerOnly() {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }

    private void syncFolder() {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            LOG.debug("This file system cannot sync {}", folder, e);
        }
    }
}
