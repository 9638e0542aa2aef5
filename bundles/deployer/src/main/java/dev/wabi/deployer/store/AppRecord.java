package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/**
 * All that is remembered of an installed app. Writing it is the one step that decides which version a restart serves.
 *
 * @param followed the file or folder whose changes are deployed
 * @param replaced the id and location of a bundle, installed by hand, that the current version took the path from
 * @param notice what the operator must know about how the current version came to be it
 */
public record AppRecord(
        String contextPath,
        @Nullable Followed followed,
        @Nullable StoredVersion current,
        @Nullable StoredVersion previous,
        @Nullable Rejected rejected,
        @Nullable String replaced,
        @Nullable String notice) {

    /** @param fingerprint of the content that was last dealt with, whatever came of it */
    public record Followed(String source, String fingerprint) {}

    /**
     * The last version that was tried, if it did not become the current one.
     *
     * @param lacking it failed for want of another bundle or of disk space, and may run later
     */
    public record Rejected(StoredVersion version, String reason, boolean lacking) {}

    public static AppRecord empty(String contextPath) {
        return new AppRecord(contextPath, null, null, null, null, null, null);
    }

    /** The form of {@code replaced}. */
    public static String identify(Bundle bundle) {
        return bundle.getBundleId() + " " + bundle.getLocation();
    }

    public boolean isEmpty() {
        return followed == null && current == null && rejected == null;
    }

    public AppRecord following(@Nullable Followed now) {
        return new AppRecord(contextPath, now, current, previous, rejected, replaced, notice);
    }

    public AppRecord rejecting(@Nullable Rejected version) {
        return new AppRecord(contextPath, followed, current, previous, version, replaced, notice);
    }

    public AppRecord noting(@Nullable String text) {
        return new AppRecord(contextPath, followed, current, previous, rejected, replaced, text);
    }

    public AppRecord serving(
            String path, StoredVersion version, @Nullable StoredVersion before, @Nullable String replacedBundle) {
        return new AppRecord(path, followed, version, before, null, replacedBundle, null);
    }

    /** The versions whose archives are kept. */
    List<StoredVersion> stored() {
        return Stream.of(current, previous).filter(Objects::nonNull).toList();
    }

    int lastNumber() {
        return Stream.of(current, previous, rejected == null ? null : rejected.version())
                .mapToInt(version -> version == null ? 0 : version.number())
                .max()
                .orElse(0);
    }

    static AppRecord read(Path file) throws IOException {
        Map<String, String> values = Disk.load(file);
        try {
            String followed = values.get("followed.source");
            StoredVersion rejected = StoredVersion.read(values, "rejected.");
            return new AppRecord(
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
                    values.get("replaced"),
                    values.get("notice"));
        } catch (NumberFormatException e) {
            throw new Disk.DamagedException(file);
        }
    }

    void write(Path file) throws IOException {
        Map<String, String> values = new HashMap<>(Map.of("contextPath", contextPath));
        if (followed != null) {
            values.put("followed.source", followed.source());
            values.put("followed.fingerprint", followed.fingerprint());
        }
        if (rejected != null) {
            rejected.version().write(values, "rejected.");
            values.put("rejected.reason", rejected.reason());
            values.put("rejected.lacking", Boolean.toString(rejected.lacking()));
        }
        Optional.ofNullable(current).ifPresent(version -> version.write(values, "current."));
        Optional.ofNullable(previous).ifPresent(version -> version.write(values, "previous."));
        Optional.ofNullable(replaced).ifPresent(bundle -> values.put("replaced", bundle));
        Optional.ofNullable(notice).ifPresent(text -> values.put("notice", text));
        Disk.store(file, values);
    }
}
