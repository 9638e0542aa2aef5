package dev.wabi.api.runtime;

import java.time.Instant;
import java.util.List;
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
}
