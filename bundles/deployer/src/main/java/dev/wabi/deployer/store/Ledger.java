package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/**
 * All that is remembered of an installed app. Writing it is the one step that decides which version a restart serves.
 *
 * @param followed the file or folder whose changes are deployed
 * @param replaced the id and location of a bundle, installed by hand, that the current version took the path from
 */
record Ledger(
        String contextPath,
        @Nullable Followed followed,
        @Nullable StoredVersion current,
        @Nullable StoredVersion previous,
        @Nullable Rejected rejected,
        @Nullable String replaced) {

    /** @param fingerprint of the content that was last dealt with, whatever came of it */
    record Followed(String source, String fingerprint) {}

    /** The last version that was tried, if it did not become the current one. */
    record Rejected(StoredVersion version, String reason, boolean lacking) {}

    static Ledger empty(String contextPath) {
        return new Ledger(contextPath, null, null, null, null, null);
    }

    /** The form of {@code replaced}. */
    static String identify(Bundle bundle) {
        return bundle.getBundleId() + " " + bundle.getLocation();
    }

    boolean isEmpty() {
        return followed == null && current == null && rejected == null;
    }

    Ledger following(@Nullable Followed now) {
        return new Ledger(contextPath, now, current, previous, rejected, replaced);
    }

    Ledger rejecting(Rejected version) {
        return new Ledger(contextPath, followed, current, previous, version, replaced);
    }

    Ledger serving(
            String path, StoredVersion version, @Nullable StoredVersion before, @Nullable String replacedBundle) {
        return new Ledger(path, followed, version, before, null, replacedBundle);
    }

    int lastNumber() {
        return Stream.of(current, previous, rejected == null ? null : rejected.version())
                .mapToInt(version -> version == null ? 0 : version.number())
                .max()
                .orElse(0);
    }

    static Ledger read(Path file) throws IOException {
        Map<String, String> values = Disk.load(file);
        try {
            String followed = values.get("followed.source");
            StoredVersion rejected = StoredVersion.read(values, "rejected.");
            return new Ledger(
                    values.getOrDefault("contextPath", ""),
                    followed == null ? null : new Followed(followed, values.getOrDefault("followed.fingerprint", "")),
                    StoredVersion.read(values, "current."),
                    StoredVersion.read(values, "previous."),
                    rejected == null
                            ? null
                            : new Rejected(
                                    rejected,
                                    values.getOrDefault("rejected.reason", ""),
                                    Boolean.parseBoolean(values.get("rejected.lacking"))),
                    values.get("replaced"));
        } catch (NumberFormatException e) {
            throw new IOException(file + " is damaged", e);
        }
    }

    void write(Path file) throws IOException {
        Map<String, String> values = new HashMap<>(Map.of("contextPath", contextPath));
        if (followed != null) {
            values.put("followed.source", followed.source());
            values.put("followed.fingerprint", followed.fingerprint());
        }
        if (current != null) {
            current.write(values, "current.");
        }
        if (previous != null) {
            previous.write(values, "previous.");
        }
        if (rejected != null) {
            rejected.version().write(values, "rejected.");
            values.put("rejected.reason", rejected.reason());
            values.put("rejected.lacking", Boolean.toString(rejected.lacking()));
        }
        if (replaced != null) {
            values.put("replaced", replaced);
        }
        Disk.store(file, values);
    }
}
