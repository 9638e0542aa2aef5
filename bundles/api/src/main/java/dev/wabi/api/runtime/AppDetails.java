package dev.wabi.api.runtime;

import java.util.List;

/**
 * What runs inside an app.
 *
 * @param rejected contributions that the app did not take, each with its reason as its state
 * @param missingPlugins required contributions that are absent; while there are any, the app answers 503
 * @param faults what keeps the app from working fully at this moment, a sentence each; empty if it is fine
 * @param setByCode the session settings and encodings that the app's code has set
 */
public record AppDetails(
        List<AppPart> servlets,
        List<AppPart> filters,
        List<AppPart> listeners,
        List<AppPart> rejected,
        List<String> missingPlugins,
        int sessions,
        int requestsInFlight,
        List<String> faults,
        List<CodeSetting> setByCode) {
    public AppDetails {
        servlets = List.copyOf(servlets);
        filters = List.copyOf(filters);
        listeners = List.copyOf(listeners);
        rejected = List.copyOf(rejected);
        missingPlugins = List.copyOf(missingPlugins);
        faults = List.copyOf(faults);
        setByCode = List.copyOf(setByCode);
    }

    /** An app without faults. */
    public AppDetails(
            List<AppPart> servlets,
            List<AppPart> filters,
            List<AppPart> listeners,
            List<AppPart> rejected,
            List<String> missingPlugins,
            int sessions,
            int requestsInFlight) {
        this(servlets, filters, listeners, rejected, missingPlugins, sessions, requestsInFlight, List.of(), List.of());
    }

    /** @param overruled whether the operator's settings say otherwise */
    public record CodeSetting(String key, String value, String origin, boolean overruled) {}
}
