package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of one installed app: its ledger, and a jar for each version that the ledger names. */
final class Shelf {
    static final String LOCATION_PREFIX = Installer.SCHEME + ":app/";

    private static final String LEDGER = "app.properties";

    private final Path folder;
    private final String id;
    private volatile Ledger ledger;
    private int lastNumber;

    Shelf(Path folder, Ledger ledger) {
        this.folder = folder;
        this.id = String.valueOf(folder.getFileName());
        this.ledger = ledger;
        this.lastNumber = ledger.lastNumber();
    }

    static Shelf read(Path folder) throws IOException {
        return new Shelf(folder, Ledger.read(folder.resolve(LEDGER)));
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

    /** Deletes what the ledger does not name. */
    void tidy() {
        Set<Path> kept = new HashSet<>(Set.of(folder.resolve(LEDGER)));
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
