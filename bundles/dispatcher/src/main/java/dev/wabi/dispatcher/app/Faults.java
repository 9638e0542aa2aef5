package dev.wabi.dispatcher.app;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.plugin.Contributions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.servlet.UnavailableException;

/**
 * Finds what keeps an app from working fully.
 *
 * @param failedAtStart by name, why load-on-startup servlets failed
 * @param lacksJsp whether the app has JSP files while nothing runs them
 */
record Faults(AppContext context, Contributions contributions, Map<String, String> failedAtStart, boolean lacksJsp) {
    /** A sentence each. */
    List<String> present() {
        RoutingTable table = context.routing().table();
        List<String> faults = new ArrayList<>();
        table.missingPlugins()
                .forEach(name -> faults.add("The required plugin " + name + " is missing, so the app answers 503"));
        faults.addAll(contributions.latePlugins());
        table.servlets().stream()
                .sorted(Comparator.comparing(ManagedServlet::name))
                .forEach(servlet -> addFault(servlet, faults));
        if (lacksJsp) {
            faults.add("The app's JSP files answer 503, since the bundle dev.wabi.jsp is not running");
        }
        new TreeMap<>(context.apiMismatches()).forEach((advice, failure) -> {
            if (faults.stream().noneMatch(fault -> fault.contains(advice))) {
                faults.add("A call failed: " + failure);
            }
        });
        return faults;
    }

    private void addFault(ManagedServlet servlet, List<String> faults) {
        String subject = "The servlet " + servlet.name();
        String failure = servlet.loadFailure();
        UnavailableException unavailable = servlet.unavailability();
        if (failure != null) {
            String atStart = failedAtStart.getOrDefault(servlet.name(), "");
            faults.add(subject + " failed to load: " + (atStart.endsWith(failure) ? atStart : failure));
        } else if (unavailable != null) {
            faults.add(subject
                    + (unavailable.isPermanent() ? " is unavailable: " : " is unavailable for now: ")
                    + unavailable.getMessage());
        }
    }
}
