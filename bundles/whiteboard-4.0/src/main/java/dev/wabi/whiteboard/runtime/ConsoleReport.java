package dev.wabi.whiteboard.runtime;

import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING;

import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.whiteboard.WhiteboardReport;
import dev.wabi.whiteboard.binding.Binder;
import dev.wabi.whiteboard.binding.ServiceState;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator how each service stands: in the console, and once in the log if it is not used. */
public final class ConsoleReport implements WhiteboardReport {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.whiteboard");

    private final Binder binder;
    private final Bundle whiteboard;
    private Set<String> logged = Set.of();

    public ConsoleReport(Binder binder, Bundle whiteboard) {
        this.binder = binder;
        this.whiteboard = whiteboard;
    }

    @Override
    public List<Entry> entries() {
        return states().map(ConsoleReport::entry).toList();
    }

    public synchronized void logNewRejections() {
        Set<String> present = new HashSet<>();
        states().filter(state -> state.service().bundle().getState() != Bundle.STOPPING)
                .forEach(state -> {
                    Rejection rejection = state.rejection();
                    if (rejection != null) {
                        List<String> patterns = patterns(state);
                        String line = "The whiteboard does not use the " + state.service()
                                + (patterns.isEmpty() ? "" : " on " + String.join(", ", patterns)) + ": "
                                + rejection.getMessage();
                        if (present.add(line) && !logged.contains(line)) {
                            log(line, rejection);
                        }
                    }
                });
        logged = present;
    }

    /** A helper is often registered a moment after the services that select it. */
    private static void log(String line, Rejection rejection) {
        if (rejection.reason() == FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING) {
            LOG.info("{} yet", line);
        } else {
            LOG.warn("{}", line, rejection.getCause());
        }
    }

    /** Without the built-in helper, which is nobody's plugin. */
    private Stream<ServiceState> states() {
        return binder.states().stream()
                .filter(state -> !state.service().bundle().equals(whiteboard));
    }

    private static Entry entry(ServiceState state) {
        WhiteboardService service = state.service();
        Rejection rejection = state.rejection();
        ActiveContext context = state.context();
        String standing = rejection != null
                ? "rejected: " + rejection.getMessage()
                : state.instance() == null ? "starting" : RUNNING;
        return new Entry(
                service.role() instanceof Role.OfContext helper
                        ? helper.path()
                        : context == null ? null : context.role().path(),
                new AppPart(label(state), "", patterns(state), service.origin(), standing));
    }

    /** A servlet or a filter that runs has the name of its class, if it has no other. */
    private static String label(ServiceState state) {
        if (state.instance() instanceof ServiceInstance.OfFilter running) {
            return "filter " + running.filter().mapping().filterName();
        }
        return state.instance() instanceof ServiceInstance.OfHandler running
                        && state.service().kind() == Role.Kind.SERVLET
                ? "servlet " + running.servlet().definition().name()
                : state.service().label();
    }

    private static List<String> patterns(ServiceState state) {
        return state.service().kind().isHandler()
                ? state.claimed(Claim.Type.PATTERN)
                : state.service().role().patterns();
    }
}
