package dev.wabi.whiteboard.binding;

import static java.util.Objects.requireNonNull;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_SHADOWED_BY_OTHER_SERVICE;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_VALIDATION_FAILED;

import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All services and contexts, and a binding for each pair that belongs together. It calls no service. */
final class Bindings {
    private static final Comparator<Binding> BY_RANK =
            Comparator.comparing(Binding::service, WhiteboardService.BY_RANK);

    private final ActiveContext httpService;
    private final Set<WhiteboardService> services = new LinkedHashSet<>();
    private final List<ActiveContext> contexts = new ArrayList<>();
    private final List<Binding> byRank = new ArrayList<>();

    Bindings(ActiveContext httpService) {
        this.httpService = httpService;
        contexts.add(httpService);
    }

    ActiveContext httpService() {
        return httpService;
    }

    /** Those that are in use. */
    List<ActiveContext> contexts() {
        return contexts;
    }

    Stream<Binding> stream() {
        return byRank.stream();
    }

    /** Adding a service again, or removing one that is not there, does nothing. */
    void add(WhiteboardService service) {
        if (services.add(service) && service.invalid() == null) {
            if (service.kind().selectsContext()) {
                contexts.forEach(context -> bindIfSelected(service, context));
            } else {
                byRank.add(new Binding(service, httpService));
            }
            byRank.sort(BY_RANK);
        }
    }

    void remove(WhiteboardService service) {
        if (services.remove(service)) {
            stream().filter(binding -> binding.service() == service).forEach(Binding::makeObsolete);
        }
    }

    /** Takes in the contexts of the helpers that have started and won their names, and lets go of all others. */
    void update() {
        List<ActiveContext> inUse = Stream.concat(
                        Stream.of(httpService),
                        live().used().stream()
                                .map(Binding::instance)
                                .filter(ServiceInstance.OfContext.class::isInstance)
                                .map(instance -> ((ServiceInstance.OfContext) instance).context()))
                .toList();
        for (ActiveContext context : inUse) {
            if (!contexts.contains(context)) {
                services.stream()
                        .filter(service ->
                                service.invalid() == null && service.kind().selectsContext())
                        .forEach(service -> bindIfSelected(service, context));
                byRank.sort(BY_RANK);
            }
        }
        contexts.clear();
        contexts.addAll(inUse);
        stream().filter(binding -> !inUse.contains(binding.context())).forEach(Binding::makeObsolete);
        byRank.removeIf(binding ->
                binding.isObsolete() && (binding.is(Binding.State.IDLE) || binding.is(Binding.State.FAILED)));
    }

    /** As they will be once all that can start have. */
    Shares wanted() {
        return new Shares(stream().filter(binding -> !binding.isObsolete() && !binding.is(Binding.State.FAILED)));
    }

    /** Among those that have started, so that a rival takes nothing away before it can serve. */
    Shares live() {
        return new Shares(stream().filter(binding -> !binding.isObsolete() && binding.is(Binding.State.LIVE)));
    }

    List<ServiceState> states() {
        Shares shares = wanted();
        Map<WhiteboardService, List<ServiceState>> states =
                new TreeMap<>(WhiteboardService.BY_RANK.thenComparing(WhiteboardService::kind));
        services.forEach(service -> states.put(service, new ArrayList<>()));
        stream()
                .filter(binding -> !binding.isObsolete())
                .forEach(binding -> addStates(binding, shares, requireNonNull(states.get(binding.service()))));
        states.forEach((service, found) -> {
            if (found.isEmpty()) {
                found.add(new ServiceState(service, null, service.claims(), null, whyUnbound(service)));
            }
        });
        return states.values().stream().flatMap(List::stream).toList();
    }

    private static void addStates(Binding binding, Shares shares, List<ServiceState> states) {
        WhiteboardService service = binding.service();
        Rejection failure = binding.failure();
        if (failure != null) {
            // To a bundle from which it is hidden, a context does not exist.
            if (failure.reason() != FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING) {
                states.add(new ServiceState(service, binding.context(), service.claims(), null, failure));
            }
            return;
        }
        if (shares.used().contains(binding)) {
            states.add(new ServiceState(service, binding.context(), shares.wonBy(binding), binding.instance(), null));
        }
        Map<Claim, WhiteboardService> lost = shares.lostBy(binding);
        if (!lost.isEmpty()) {
            String rivals =
                    lost.values().stream().distinct().map(String::valueOf).collect(Collectors.joining(" and the "));
            Rejection shadowed =
                    new Rejection(FAILURE_REASON_SHADOWED_BY_OTHER_SERVICE, "it is shadowed by the " + rivals);
            states.add(new ServiceState(service, binding.context(), List.copyOf(lost.keySet()), null, shadowed));
        }
    }

    private Rejection whyUnbound(WhiteboardService service) {
        Rejection invalid = service.invalid();
        if (invalid != null) {
            return invalid;
        }
        return httpService.isSelectedBy(service)
                ? new Rejection(
                        FAILURE_REASON_VALIDATION_FAILED,
                        "only filters, listeners and error pages can join the contexts of the Http Service")
                : new Rejection(
                        FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING, "no context matches " + service.selection());
    }

    private void bindIfSelected(WhiteboardService service, ActiveContext context) {
        if (context.isSelectedBy(service) && (context != httpService || mayJoinHttpService(service))) {
            byRank.add(new Binding(service, context));
        }
    }

    /** 140.10. */
    private static boolean mayJoinHttpService(WhiteboardService service) {
        return !service.kind().isHandler()
                || (service.role() instanceof Role.OfServlet servlet
                        && servlet.patterns().isEmpty()
                        && !servlet.errorPages().isEmpty());
    }
}
