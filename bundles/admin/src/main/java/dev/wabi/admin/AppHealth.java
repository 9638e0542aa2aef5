package dev.wabi.admin;

import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import java.util.List;

/**
 * How well an app works. An update that failed is no fault of the version that still serves.
 *
 * @param serves whether requests get into it
 * @param faults what keeps it from working fully
 */
record AppHealth(boolean serves, List<String> faults) {
    static final AppHealth ABSENT = new AppHealth(false, List.of("no app is at this path"));

    static AppHealth of(AppSnapshot app) {
        AppDetails details = app.details();
        if (app.state() == AppState.DEPLOYED && details != null) {
            return new AppHealth(details.missingPlugins().isEmpty(), details.faults());
        }
        String state =
                app.state() == AppState.DEPLOYED ? "not running" : app.state().name();
        return new AppHealth(false, List.of(app.problem() == null ? state : state + ": " + app.problem()));
    }

    static boolean runsWithFaults(AppSnapshot app) {
        return app.details() != null && !app.details().faults().isEmpty();
    }

    boolean isFine() {
        return serves && faults.isEmpty();
    }
}
