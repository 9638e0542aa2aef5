package dev.wabi.whiteboard.binding;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.RequestHold;
import dev.wabi.api.app.Router;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.context.ContextApps;
import dev.wabi.whiteboard.instance.InstanceStart;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/**
 * Starts and stops services until those that run are those that should. The thread that brings a change does the work,
 * so a service serves when its registration returns, and has been destroyed when its withdrawal does. Steps are chosen
 * under the lock and taken outside it: a slow init holds up nobody else, and may itself register services.
 */
public final class Binder {
    /** How much longer than a drain a change waits for a step that another thread has begun. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final BundleContext whiteboard;
    private final ContextApps apps;
    private final Router router;
    private final WhiteboardRouter routes;
    private final Bindings bindings;
    private Set<ServiceInstance> published = Set.of();

    public Binder(BundleContext whiteboard, ContextApps apps, Router router, WhiteboardRouter routes) {
        this.whiteboard = whiteboard;
        this.apps = apps;
        this.router = router;
        this.routes = routes;
        bindings = new Bindings(ActiveContext.ofHttpService(apps, whiteboard.getBundle()));
    }

    /** Notes a change, and returns the work that it makes. The caller runs that when it holds no lock. */
    public synchronized Runnable change(List<WhiteboardService> leaving, List<WhiteboardService> arriving) {
        leaving.forEach(bindings::remove);
        arriving.forEach(bindings::add);
        Change change = new Change();
        Stream.concat(leaving.stream(), arriving.stream())
                .forEach(service -> change.concerned.add(service.reference()));
        Runnable first = change.nextStep();
        return () -> change.finish(first);
    }

    public synchronized List<ServiceState> states() {
        return bindings.states();
    }

    public ActiveContext httpService() {
        return bindings.httpService();
    }

    /** After all services have left. */
    public void close() {
        routes.publish(List.of());
        bindings.httpService().close();
    }

    private void start(List<Binding> batch) {
        for (Binding binding : batch) {
            ServiceInstance instance = null;
            Rejection failure = null;
            try {
                if (!binding.isObsolete()) {
                    instance = new InstanceStart(whiteboard, apps, binding.service(), binding.context()).run();
                }
            } catch (Rejection rejection) {
                failure = rejection;
            } finally {
                end(binding, instance, failure);
            }
        }
    }

    /** In the reverse of the order of starting. Sessions end after the servlets and filters, and before the listeners. */
    private void stop(List<Binding> batch) {
        List<Binding> left = new ArrayList<>(batch);
        Collections.reverse(left);
        Drain drain = new Drain(routes);
        left.forEach(drain::await);
        Map<Boolean, List<Binding>> early = left.stream()
                .collect(Collectors.partitioningBy(
                        binding -> binding.service().kind().compareTo(Role.Kind.LISTENER) > 0));
        requireNonNull(early.get(true)).forEach(this::release);
        for (Binding binding : left) {
            if (binding.instance() instanceof ServiceInstance.OfContext helper) {
                helper.context().close();
            }
        }
        requireNonNull(early.get(false)).forEach(this::release);
    }

    private void release(Binding binding) {
        requireNonNull(binding.instance()).release().run();
        end(binding, null, null);
    }

    private synchronized void end(Binding binding, @Nullable ServiceInstance instance, @Nullable Rejection failure) {
        binding.end(instance, failure);
        notifyAll();
    }

    /** Makes them the calling thread's, in the order of starting. */
    private static List<Binding> begin(Stream<Binding> chosen) {
        List<Binding> batch = chosen.sorted(
                        Comparator.comparing(binding -> binding.service().kind()))
                .toList();
        batch.forEach(Binding::begin);
        return batch;
    }

    /** Publishes those that are live and used, and begins the stop of the others that are live. */
    private List<Binding> publish() {
        Shares live = bindings.live();
        Publication publication = new Publication(bindings, live, published);
        routes.publish(publication.contexts());
        published = publication.handlers();
        return begin(bindings.stream()
                .filter(binding ->
                        binding.is(Binding.State.LIVE) && !live.used().contains(binding)));
    }

    /** The work of one thread for one change. */
    private final class Change {
        private final Set<ServiceReference<?>> concerned = new HashSet<>();
        private final List<RequestHold> holds = new ArrayList<>();

        void finish(@Nullable Runnable first) {
            try {
                Runnable step = first;
                do {
                    while (step != null) {
                        step.run();
                        step = nextStep();
                    }
                    step = awaitOtherThreads();
                } while (step != null);
            } finally {
                holds.forEach(RequestHold::close);
            }
        }

        /**
         * A successor starts before the one whose place it takes stops, which leaves no gap. Only a service that is its
         * own successor must stop first (140.4), and the requests that need it wait meanwhile.
         */
        @Nullable
        Runnable nextStep() {
            synchronized (Binder.this) {
                bindings.update();
                Set<Binding> due = bindings.wanted().used().stream()
                        .filter(binding -> binding.is(Binding.State.IDLE))
                        .collect(Collectors.toCollection(LinkedHashSet::new));
                Set<ServiceReference<?>> returning = referencesOf(due.stream());
                List<Binding> predecessors = bindings.stream()
                        .filter(binding -> binding.isObsolete()
                                && returning.contains(binding.service().reference()))
                        .toList();
                Set<ServiceReference<?>> blocked = referencesOf(predecessors.stream());
                if (predecessors.stream().anyMatch(binding -> binding.is(Binding.State.LIVE))) {
                    concerned.addAll(blocked);
                    hold(predecessors);
                } else if (!blocked.containsAll(returning)) {
                    List<Binding> starts = begin(due.stream()
                            .filter(binding ->
                                    !blocked.contains(binding.service().reference())));
                    return () -> start(starts);
                }
                List<Binding> stops = publish();
                return stops.isEmpty() ? null : () -> stop(stops);
            }
        }

        private void hold(List<Binding> restarting) {
            holds.add(router.holdRequests(restarting.stream()
                    .map(binding -> binding.service().bundle())
                    .distinct()
                    .flatMap(bundle -> router.aliasesOf(bundle).stream())
                    .collect(Collectors.toSet())));
        }

        /** The wait is bounded, since the other thread may need a lock that the caller holds. */
        private @Nullable Runnable awaitOtherThreads() {
            synchronized (Binder.this) {
                if (!isBusyElsewhere()) {
                    return holds.isEmpty() ? null : nextStep();
                }
                long deadline =
                        System.nanoTime() + routes.drainLimit().plus(PATIENCE).toNanos();
                try {
                    while (isBusyElsewhere() && System.nanoTime() - deadline < 0) {
                        TimeUnit.NANOSECONDS.timedWait(Binder.this, deadline - System.nanoTime());
                    }
                } catch (InterruptedException interrupted) {
                    Thread.currentThread().interrupt();
                }
                return nextStep();
            }
        }

        private boolean isBusyElsewhere() {
            return bindings.stream()
                    .anyMatch(binding -> binding.worker() != null
                            && !Thread.currentThread().equals(binding.worker())
                            && concerned.contains(binding.service().reference()));
        }

        private static Set<ServiceReference<?>> referencesOf(Stream<Binding> some) {
            return some.<ServiceReference<?>>map(binding -> binding.service().reference())
                    .collect(Collectors.toSet());
        }
    }
}
