package dev.wabi.manager.page;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.AppVersion;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An app's row in the list. It is small, since the page asks for all of them every other second.
 *
 * @param version null if the app has none
 * @param faulty whether it runs, but not fully. An update that failed is a problem, and no fault
 * @param updating whether a new version starts beside the present one
 * @param requests for its small chart; null without any
 */
record AppSummary(
        String path,
        long bundleId,
        AppState state,
        List<String> problems,
        @Nullable String version,
        boolean faulty,
        boolean updating,
        @Nullable Instant probationEnds,
        int sessions,
        List<AppPart> plugins,
        @Nullable List<Long> requests) {

    static AppSummary of(AppSnapshot app, TrafficHistory.@Nullable Series traffic) {
        AppDetails details = app.details();
        return new AppSummary(
                ContextPaths.display(app.contextPath()),
                app.bundleId(),
                app.state(),
                app.problems(),
                app.versions().isEmpty() ? null : app.versions().get(0).label(),
                details != null && !details.faults().isEmpty(),
                app.versions().stream().skip(1).map(AppVersion::role).anyMatch("starting"::equals),
                app.probationEnds(),
                details == null ? 0 : details.sessions(),
                details == null ? List.of() : pluginsOf(details),
                traffic == null ? null : traffic.requests());
    }

    private static List<AppPart> pluginsOf(AppDetails details) {
        return Stream.of(details.servlets(), details.filters(), details.listeners())
                .flatMap(List::stream)
                .filter(AppPart::isPlugin)
                .toList();
    }
}
