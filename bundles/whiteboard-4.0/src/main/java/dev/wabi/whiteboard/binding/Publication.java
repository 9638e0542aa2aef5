package dev.wabi.whiteboard.binding;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.app.ServletGuard;
import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.api.whiteboard.WhiteboardFilter;
import dev.wabi.api.whiteboard.WhiteboardServlet;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.Preprocessors;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Turns the live bindings into what the dispatcher routes. */
final class Publication {
    /** The longest path first, then that of the Http Service, then by ranking (140.2 and 140.4). */
    private static final Comparator<ActiveContext> SEARCH_ORDER = Comparator.comparing(
                    (ActiveContext context) -> context.role().path().length(), Comparator.reverseOrder())
            .thenComparing(ActiveContext::service, Comparator.nullsFirst(WhiteboardService.BY_RANK));

    private final Bindings bindings;
    private final Shares shares;
    private final Set<ServiceInstance> before;
    private final Set<ServiceInstance> handlers = new HashSet<>();

    /** @param before the {@link #handlers} of the publication before */
    Publication(Bindings bindings, Shares shares, Set<ServiceInstance> before) {
        this.bindings = bindings;
        this.shares = shares;
        this.before = before;
    }

    List<WhiteboardContext> contexts() {
        List<Binding> preprocessors = shares.used().stream()
                .filter(binding -> binding.service().kind() == Role.Kind.PREPROCESSOR)
                .toList();
        Map<ActiveContext, List<Binding>> members = shares.used().stream()
                .filter(binding -> binding.service().kind().selectsContext())
                .collect(Collectors.groupingBy(Binding::context));
        List<WhiteboardContext> contexts = new ArrayList<>();
        for (ActiveContext context :
                bindings.contexts().stream().sorted(SEARCH_ORDER).toList()) {
            RunningApp app = context.runningApp();
            if (app != null) {
                WhiteboardContext content =
                        describe(context, app, members.getOrDefault(context, List.of()), preprocessors);
                context.show(content);
                contexts.add(content);
            }
        }
        return contexts;
    }

    /** The servlets and resources that {@link #contexts} has given out. */
    Set<ServiceInstance> handlers() {
        return handlers;
    }

    private WhiteboardContext describe(
            ActiveContext context, RunningApp app, List<Binding> members, List<Binding> preprocessors) {
        List<WhiteboardServlet> servlets = new ArrayList<>();
        List<WhiteboardFilter> filters = new ArrayList<>();
        boolean guarded = !awaitsFilter(context);
        for (Binding binding : members) {
            if (binding.instance() instanceof ServiceInstance.OfFilter filter) {
                filters.add(filter.filter());
            } else if (binding.instance() instanceof ServiceInstance.OfHandler handler
                    && (guarded || before.contains(handler))
                    && !isLeaving(binding)) {
                List<Claim> won = shares.wonBy(binding);
                handlers.add(handler);
                servlets.add(handler.servlet()
                        .mappedTo(Claim.values(won, Claim.Type.PATTERN), Claim.values(won, Claim.Type.ERROR)));
            }
        }
        List<Bundle> contributors = Stream.concat(
                        Stream.ofNullable(context.service()),
                        Stream.concat(preprocessors.stream(), members.stream()).map(Binding::service))
                .filter(service -> !service.kind().isHandler())
                .map(WhiteboardService::bundle)
                .toList();
        return new WhiteboardContext(
                app,
                context == bindings.httpService(),
                servlets,
                filters,
                chainOf(preprocessors),
                context.listeners(),
                contributors);
    }

    /** A bundle that stops may take its filter away first, and its servlets must not be served without that. */
    private static boolean isLeaving(Binding binding) {
        return binding.service().bundle().getState() == Bundle.STOPPING;
    }

    /** While a filter that was registered before it is still in its init, a new servlet would be served without that. */
    private boolean awaitsFilter(ActiveContext context) {
        return bindings.stream()
                .anyMatch(binding -> binding.is(Binding.State.STARTING)
                        && (binding.service().kind() == Role.Kind.PREPROCESSOR
                                || (binding.service().kind() == Role.Kind.FILTER && binding.context() == context)));
    }

    private @Nullable ServletGuard chainOf(List<Binding> preprocessors) {
        return preprocessors.isEmpty()
                ? null
                : new Preprocessors(
                        preprocessors.stream()
                                .map(binding ->
                                        ((ServiceInstance.OfPreprocessor) requireNonNull(binding.instance())).filter())
                                .toList(),
                        requireNonNull(bindings.httpService().runningApp()).servletContext());
    }
}
