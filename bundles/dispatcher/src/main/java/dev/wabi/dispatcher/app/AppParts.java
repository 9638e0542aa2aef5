package dev.wabi.dispatcher.app;

import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.plugin.Contributions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What an app's start made, and does not change. */
record AppParts(
        List<AppPart> listeners,
        List<ManagedFilter> filters,
        Faults faults,
        List<RequestGuard> guards,
        List<AppDetails.CodeSetting> setByCode) {

    /** These parts and those that the app has now, for the console. */
    AppDetails describe(RoutingTable table, Contributions contributions, int sessions, int requests) {
        Map<ManagedServlet, List<String>> patterns = new LinkedHashMap<>();
        table.servlets().forEach(servlet -> patterns.put(servlet, new ArrayList<>()));
        table.byPattern()
                .forEach((pattern, servlet) -> patterns.computeIfAbsent(servlet, absent -> new ArrayList<>())
                        .add(pattern));
        Map<ManagedFilter, List<String>> rules = new LinkedHashMap<>();
        table.filters()
                .rules()
                .forEach(rule -> rules.computeIfAbsent(rule.filter(), absent -> new ArrayList<>())
                        .add(rule.describe()));
        filters.forEach(filter -> rules.putIfAbsent(filter, List.of()));
        return new AppDetails(
                patterns.entrySet().stream()
                        .map(each -> each.getKey().describe(each.getValue()))
                        .toList(),
                rules.entrySet().stream()
                        .map(each -> each.getKey().describe(each.getValue()))
                        .toList(),
                Stream.concat(listeners.stream(), contributions.listeners().stream())
                        .toList(),
                contributions.rejected(),
                table.missingPlugins(),
                sessions,
                requests,
                faults.present(),
                setByCode);
    }
}
