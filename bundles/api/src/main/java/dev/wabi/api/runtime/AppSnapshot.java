package dev.wabi.api.runtime;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An app at one moment.
 *
 * @param bundleId -1 if the app failed before it became a bundle
 * @param problem why it failed; for a deployed app, why its last update or one of its servlets did
 * @param versions the present one first, then those that drain, failed or are kept for a rollback
 * @param details null unless the app runs
 * @param probationEnds null unless the present version is on probation
 * @param rollbacks how many versions have failed their probation since Wabi started
 */
public record AppSnapshot(
        String contextPath,
        AppState state,
        long bundleId,
        String bundleName,
        @Nullable String problem,
        List<String> warnings,
        List<AppVersion> versions,
        @Nullable AppDetails details,
        @Nullable Instant probationEnds,
        int rollbacks) {
    public AppSnapshot {
        warnings = List.copyOf(warnings);
        versions = List.copyOf(versions);
    }

    /** An app that has had no probation. */
    public AppSnapshot(
            String contextPath,
            AppState state,
            long bundleId,
            String bundleName,
            @Nullable String problem,
            List<String> warnings,
            List<AppVersion> versions,
            @Nullable AppDetails details) {
        this(contextPath, state, bundleId, bundleName, problem, warnings, versions, details, null, 0);
    }

    /** The app's problem, and the faults of this moment that it does not mention. */
    public List<String> problems() {
        String known = Objects.requireNonNullElse(problem, "");
        List<String> faults = details == null ? List.of() : details.faults();
        return Stream.concat(Stream.of(known), faults.stream().filter(fault -> !known.contains(fault)))
                .filter(text -> !text.isEmpty())
                .toList();
    }
}
