package dev.wabi.security.realm;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The users file: read again whenever it has changed, and replaced whole, readable by its owner alone. */
final class UsersFile {
    private static final Logger LOG = LoggerFactory.getLogger(UsersFile.class);
    /** Two writes this close together may get one time stamp. */
    private static final Duration TIME_GRAIN = Duration.ofSeconds(2);

    private record Stamp(
            FileTime modified, long size, @Nullable Object identity) {}

    private record Content(Stamp stamp, boolean settled, Map<String, Account> accounts) {}

    private final Path file;
    private volatile @Nullable Content last;

    UsersFile(Path file) {
        this.file = file;
    }

    /** @throws IOException if the file is malformed; what it held before is then not used, as it may be revoked */
    Map<String, Account> accounts() throws IOException {
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(file, BasicFileAttributes.class);
        } catch (NoSuchFileException none) {
            return Map.of();
        }
        Stamp stamp = new Stamp(attributes.lastModifiedTime(), attributes.size(), attributes.fileKey());
        Content known = last;
        boolean same = known != null && known.stamp().equals(stamp);
        if (known == null || !same || !known.settled()) {
            if (!same) {
                warnIfShared();
            }
            Duration age = Duration.between(stamp.modified().toInstant(), Instant.now());
            Map<String, Account> accounts =
                    UsersParser.parse(file.toString(), TextFiles.read(file), same ? repeated -> {} : LOG::warn);
            known = new Content(stamp, age.abs().compareTo(TIME_GRAIN) > 0, accounts);
            last = known;
        }
        return known.accounts();
    }

    /** Returns whether a user of that name was there before. */
    synchronized boolean put(Account account) throws IOException {
        String text = text();
        boolean known = parse(text).containsKey(account.user().name());
        write(UsersFormat.with(text, account));
        return known;
    }

    /** Returns whether there was such a user. */
    synchronized boolean remove(String name) throws IOException {
        String text = text();
        boolean known = parse(text).containsKey(name) || UsersFormat.hasSection(text, name);
        if (known) {
            write(UsersFormat.without(text, name));
        }
        return known;
    }

    private String text() throws IOException {
        String text = Files.exists(file) ? TextFiles.read(file) : "";
        return text.lines().map(String::strip).anyMatch(line -> !line.isEmpty() && !line.startsWith("#"))
                ? text
                : text + UsersFormat.HEAD;
    }

    private Map<String, Account> parse(String text) throws IOException {
        return UsersParser.parse(file.toString(), text, loggedByReaders -> {});
    }

    private void write(String text) throws IOException {
        Path target = Files.exists(file) ? file.toRealPath() : file;
        // A temporary file is its owner's alone from the start.
        Path next = Files.createTempFile(Files.createDirectories(requireNonNull(target.getParent())), ".users", ".tmp");
        try {
            Files.writeString(next, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(next, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(next);
        }
    }

    private void warnIfShared() throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (view != null
                && !PosixFilePermissions.toString(view.readAttributes().permissions())
                        .endsWith("------")) {
            LOG.warn("{} holds password hashes and is open to others than its owner; chmod 600 closes it", file);
        }
    }
}
