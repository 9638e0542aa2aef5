package dev.wabi.deployer.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of one installed app: its ledger, and a jar for each version that the ledger names. */
final class Shelf {
    static final String LOCATION_PREFIX = Installer.SCHEME + ":app/";

    private static final String LEDGER = "app.properties";

    private static final String ATTEMPT = "attempt";

    private final Path folder;
    private final String id;
    private volatile Ledger ledger;
    private int lastNumber;
    private String interrupted = "";

    Shelf(Path folder, Ledger ledger) {
        this.folder = folder;
        this.id = String.valueOf(folder.getFileName());
        this.ledger = ledger;
        this.lastNumber = ledger.lastNumber();
    }

    static Shelf read(Path folder) throws IOException {
        Shelf shelf = new Shelf(folder, Ledger.read(folder.resolve(LEDGER)));
        if (Files.exists(folder.resolve(ATTEMPT))) {
            shelf.interrupted = new String(Files.readAllBytes(folder.resolve(ATTEMPT)), UTF_8);
        }
        return shelf;
    }

    /** The id of the shelf that a bundle's location names, or null. */
    static @Nullable String idIn(String location) {
        int end = location.lastIndexOf('/');
        return location.startsWith(LOCATION_PREFIX) && end > LOCATION_PREFIX.length()
                ? location.substring(LOCATION_PREFIX.length(), end)
                : null;
    }

    String id() {
        return id;
    }

    Ledger ledger() {
        return ledger;
    }

    int nextNumber() {
        return ++lastNumber;
    }

    Path jar(int number) {
        return folder.resolve(number + ".jar");
    }

    String location(int number) {
        return LOCATION_PREFIX + id + "/" + number;
    }

    @Nullable
    String currentLocation() {
        StoredVersion current = ledger.current();
        return current == null ? null : location(current.number());
    }

    /** Changes the ledger in memory only. */
    void announce(Ledger changed) {
        ledger = changed;
    }

    /** Whether Wabi last ended while it tried to swap this content in. */
    boolean wasInterruptedAt(String fingerprint) {
        return fingerprint.equals(interrupted);
    }

    /** Leaves word for the next start, so that a version which brings the server down is tried twice and no more. */
    void noteAttempt(Ledger.Followed content, StoredVersion version) throws IOException {
        if (wasInterruptedAt(content.fingerprint())) {
            String reason = "Wabi ended twice while it started; touch the file to try again";
            ledger.following(content)
                    .rejecting(new Ledger.Rejected(version, reason, false))
                    .write(folder.resolve(LEDGER));
        } else {
            Files.writeString(folder.resolve(ATTEMPT), content.fingerprint());
        }
    }

    /** Keeps the note of an attempt when the server goes down in the middle. */
    void tidyButKeepAttempt() {
        tidy(Set.of(folder.resolve(ATTEMPT)));
    }

    void save(Ledger changed) throws Failure {
        try {
            if (changed.isEmpty()) {
                Files.deleteIfExists(folder.resolve(LEDGER));
            } else {
                changed.write(folder.resolve(LEDGER));
            }
        } catch (IOException e) {
            throw Failure.of("Cannot write in " + folder, e);
        }
        ledger = changed;
    }

    /** Writes the current version from its source again, or as it is stored if that is gone. */
    void writeUpdate(Converter converter, @Nullable String asWarBecause, Path target) throws IOException {
        Ledger now = ledger;
        StoredVersion version = now.current();
        if (version == null) {
            throw new IOException("the app has been undeployed");
        }
        Path source = converter.fileOf(version.source());
        if (Files.exists(source)) {
            converter.writeApp(source, now.contextPath(), asWarBecause, target);
        } else {
            Files.copy(jar(version.number()), target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Deletes what the ledger does not name. */
    void tidy() {
        tidy(Set.of());
    }

    private void tidy(Set<Path> spared) {
        Set<Path> kept = new HashSet<>(spared);
        kept.add(folder.resolve(LEDGER));
        Optional.ofNullable(ledger.current()).ifPresent(version -> kept.add(jar(version.number())));
        Optional.ofNullable(ledger.previous()).ifPresent(version -> kept.add(jar(version.number())));
        File[] files = ledger.isEmpty()
                ? new File[] {folder.toFile()}
                : folder.toFile().listFiles();
        Stream.of(files == null ? new File[0] : files)
                .map(File::toPath)
                .filter(file -> !kept.contains(file))
                .forEach(Disk::delete);
    }
}
