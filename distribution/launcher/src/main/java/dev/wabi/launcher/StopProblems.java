package dev.wabi.launcher;

import dev.wabi.launcher.framework.Services;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceEvent;

/** The reasons for which this run must not end with status 0. */
final class StopProblems {
    private static final String TYPE = "dev.wabi.api.config.StopProblem";

    private final Set<String> messages = new CopyOnWriteArraySet<>();

    /** Collects the message of each StopProblem service, however briefly it is registered. */
    StopProblems(BundleContext context) {
        Services.listen(context, TYPE, event -> {
            if (event.getType() == ServiceEvent.REGISTERED) {
                add(String.valueOf(Services.call(context, event.getServiceReference(), TYPE, "message")));
            }
        });
    }

    void add(String message) {
        messages.add(message);
    }

    List<String> messages() {
        return List.copyOf(messages);
    }
}
