package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The folder of one installed app: its record, and an archive for each version that the record names. */
public final class AppStore {
    /** Of the bundles of installed apps, followed by the store's id, a slash and the version's number. */
    public static final String LOCATION_PREFIX = "deploy:app/";

    private static final String RECORD = "app.properties";

    private final Path folder;
    private volatile AppRecord record;
    private int lastNumber;

    public AppStore(Path folder, AppRecord record) {
        this.folder = folder;
        this.record = record;
        this.lastNumber = record.lastNumber();
    }

    public static AppStore read(Path folder) throws IOException {
        return new AppStore(folder, AppRecord.read(folder.resolve(RECORD)));
    }

    /** The id of the store that a bundle's location names, or null. */
    public static @Nullable String idIn(String location) {
        int end = location.lastIndexOf('/');
        return location.startsWith(LOCATION_PREFIX) && end > LOCATION_PREFIX.length()
                ? location.substring(LOCATION_PREFIX.length(), end)
                : null;
    }

    public String id() {
        return String.valueOf(folder.getFileName());
    }

    public AppRecord record() {
        return record;
    }

    public int nextNumber() {
        return ++lastNumber;
    }

    public Path archive(int number) {
        return folder.resolve(number + ".jar");
    }

    public String location(int number) {
        return LOCATION_PREFIX + id() + "/" + number;
    }

    public @Nullable String currentLocation() {
        StoredVersion current = record.current();
        return current == null ? null : location(current.number());
    }

    /** When this returns, the record and the archives that it names outlast a power cut. */
    public void save(AppRecord changed) throws Failure {
        try {
            for (StoredVersion version : changed.stored()) {
                if (record.stored().stream().noneMatch(known -> known.number() == version.number())) {
                    Disk.sync(archive(version.number()));
                }
            }
            if (!changed.isEmpty()) {
                changed.write(folder.resolve(RECORD));
            } else if (Files.deleteIfExists(folder.resolve(RECORD))) {
                Disk.sync(folder);
            }
            if (record.current() == null && changed.current() != null) {
                // This folder, and the one of all apps, may be as new as the record.
                Disk.sync(folder.resolve(".."));
                Disk.sync(folder.resolve("../.."));
            }
        } catch (IOException e) {
            throw Failure.of("Cannot write in " + folder, e);
        }
        record = changed;
    }

    /** For what must be listed even if the disk is full. */
    public void saveOrRemember(AppRecord changed) {
        Failure failure = Failure.from(() -> save(changed));
        if (failure != null) {
            LoggerFactory.getLogger(AppStore.class).warn(failure.reason());
            record = changed;
        }
    }

    /** Deletes what the record does not name. */
    public void tidy() {
        Set<Path> kept = new HashSet<>(Set.of(folder.resolve(RECORD)));
        record.stored().forEach(version -> kept.add(archive(version.number())));
        File[] files = record.isEmpty()
                ? new File[] {folder.toFile()}
                : folder.toFile().listFiles();
        Stream.of(files == null ? new File[0] : files)
                .map(File::toPath)
                .filter(file -> !kept.contains(file))
                .forEach(Disk::delete);
    }
}
