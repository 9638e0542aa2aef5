package dev.wabi.deployer.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.Router;
import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.state.Claim;
import dev.wabi.deployer.state.PathAction;
import dev.wabi.deployer.state.PathEvent;
import dev.wabi.deployer.state.PathPhase;
import dev.wabi.deployer.state.PathState;
import dev.wabi.deployer.state.Transition;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/**
 * Runs the state machine of one context path. Events are taken one at a time under its lock, which is never held
 * while app code runs. A slow action gets a thread, and ends with an event of its own.
 */
public final class PathController {
    private static final Duration RESERVATION_CHECK = Duration.ofSeconds(1);

    private record Waiter(Predicate<PathState> condition, CompletableFuture<Boolean> met) {}

    private final String path;
    private final AppRunner runner;
    private final Predicate<Bundle> canReturn;
    private final Duration reservation;
    private final List<Waiter> waiters = new ArrayList<>(0);

    private volatile PathState state;
    private @Nullable ContainerServices container;
    private PathState.@Nullable Answer routed;
    private CompletableFuture<Failure> startCancelled = new CompletableFuture<>();

    /** Ends an expectation or a hold. Closing it again does nothing. */
    public final class Lease implements AutoCloseable {
        private final AtomicBoolean open = new AtomicBoolean(true);
        private final PathEvent.Type end;

        private Lease(PathEvent.Type begin, PathEvent.Type end) {
            this.end = end;
            handle(begin.of(null));
        }

        @Override
        public void close() {
            if (open.getAndSet(false)) {
                handle(end.of(null));
            }
        }
    }

    PathController(
            String path,
            AppRunner runner,
            Predicate<Bundle> canReturn,
            Duration reservation,
            @Nullable ContainerServices container) {
        this.path = path;
        this.runner = runner;
        this.canReturn = canReturn;
        this.reservation = reservation;
        this.container = container;
        this.state = PathState.vacant(container != null);
    }

    public PathState state() {
        return state;
    }

    public @Nullable Deployment holder() {
        return (Deployment) state.holder();
    }

    /** Keeps the path and its sessions for a bundle that is on its way. Meanwhile only a replacement starts. */
    public Lease expect() {
        return new Lease(PathEvent.Type.EXPECTATION_BEGAN, PathEvent.Type.EXPECTATION_ENDED);
    }

    /** Makes requests wait although the app runs. Meanwhile only a replacement starts. */
    public Lease hold() {
        return new Lease(PathEvent.Type.HOLD_BEGAN, PathEvent.Type.HOLD_ENDED);
    }

    /** Completes with the first state, from now on, that meets the condition. */
    public synchronized CompletableFuture<Boolean> when(Predicate<PathState> condition) {
        if (condition.test(state)) {
            return CompletableFuture.completedFuture(true);
        }
        Waiter waiter = new Waiter(condition, new CompletableFuture<>());
        waiters.add(waiter);
        return waiter.met();
    }

    /** Stops a deployment's app, and returns when that is done (128.3.8). Each step on the way has its own limit. */
    void withdraw(Deployment deployment, SessionFate fate) {
        handle((fate == SessionFate.KEEP ? PathEvent.Type.SUSPENDED : PathEvent.Type.WITHDRAWN).of(deployment));
        Threads.await(when(now -> !now.isRunning(deployment)));
    }

    /** Offers a deployment anew, if it still stands as the caller thinks and its bundle has not stopped. */
    synchronized void offerAgain(Deployment deployment, Claim.Standing from) {
        if (state.standingOf(deployment) == from && deployment.withdrawal() == null) {
            handle(PathEvent.Type.OFFERED.of(deployment));
        }
    }

    synchronized void attach(ContainerServices attached) {
        container = attached;
        routed = null;
        handle(PathEvent.Type.CONTAINER_ATTACHED.of(null));
    }

    /** Completes when no app runs any more. Their sessions are kept, and requests wait. */
    CompletableFuture<?> detach() {
        handle(PathEvent.Type.CONTAINER_DETACHED.of(null));
        return when(PathState::isIdle);
    }

    synchronized void handle(PathEvent event) {
        Transition transition = Transition.of(state, event);
        state = transition.next();
        if (event.type() == PathEvent.Type.SWITCHED) {
            routed = PathState.Answer.APP;
        }
        transition.actions().forEach(this::perform);
        // A stop takes the path away itself, after it has withdrawn the ServletContext service (128.3.8).
        if (!(state.phase() instanceof PathPhase.Stopping) || event.contender() == null) {
            reroute();
        }
        if (!state.attached() && state.isIdle()) {
            container = null;
        }
        waiters.removeIf(waiter -> {
            boolean met = waiter.condition().test(state);
            if (met) {
                Threads.execute(() -> waiter.met().complete(true));
            }
            return met;
        });
    }

    private void perform(PathAction action) {
        ContainerServices on = requireNonNull(container);
        if (!(action.contender() instanceof Deployment subject)) {
            BackgroundLoop.attempt(
                    "Deleting the sessions of " + path, () -> on.sessions().discard(path));
            return;
        }
        switch (action.type()) {
            case START -> {
                CompletableFuture<Failure> cancelled = new CompletableFuture<>();
                startCancelled = cancelled;
                run(on, subject, PathEvent.Type.STARTED, () -> runner.start(on, subject, cancelled));
            }
            case CANCEL_START -> startCancelled.complete(AppRunner.cancellationOf(subject));
            case DISCARD ->
                run(on, subject, PathEvent.Type.FAILED, () -> {
                    throw AppRunner.cancellationOf(subject);
                });
            case SWITCH -> run(on, subject, PathEvent.Type.SWITCHED, () -> runner.switchTo(on, subject));
            case STOP -> stop(on, subject, SessionFate.KEEP);
            case STOP_AND_END_SESSIONS -> stop(on, subject, SessionFate.END);
            case REPORT_COLLISION -> runner.reportCollision(on, subject, requireNonNull(holder()));
            case WATCH_RESERVATION -> watchReservation(subject, System.nanoTime() + reservation.toNanos());
            case DELETE_SESSIONS -> throw new IllegalArgumentException(action.toString());
        }
    }

    /** A step towards serving. If it fails, the app is stopped and the failure reported. */
    private void run(ContainerServices on, Deployment subject, PathEvent.Type success, Failure.Step step) {
        Threads.execute(() -> {
            PathEvent.Type outcome = PathEvent.Type.FAILED;
            try {
                Failure failure = Failure.from(step);
                if (failure == null) {
                    outcome = success;
                } else {
                    runner.fail(on, subject, failure);
                }
            } finally {
                report(outcome.of(subject));
            }
        });
    }

    private void stop(ContainerServices on, Deployment subject, SessionFate fate) {
        boolean holdsPath = !state.retiring().contains(subject);
        Threads.execute(() -> {
            try {
                runner.stop(on, subject, fate, () -> {
                    reroute();
                    // Sessions that older versions still have must reach this one before it saves or ends them.
                    Threads.await(when(now -> !holdsPath || now.retiring().isEmpty()));
                });
            } finally {
                report(PathEvent.Type.STOPPED.of(subject));
            }
        });
    }

    /** The path would wait for ever if the end of an action were lost to a passing heap shortage. */
    private void report(PathEvent end) {
        PathState before = state;
        while (!BackgroundLoop.attempt("Ending a step of " + path, () -> handle(end)) && before.equals(state)) {
            LockSupport.parkNanos(RESERVATION_CHECK.toNanos());
        }
    }

    private synchronized void reroute() {
        PathState.Answer answer = state.answer();
        if (state.phase() instanceof PathPhase.Switching) {
            // The switch tells the router itself, at a moment that is not known here.
            routed = null;
        } else if (container != null && answer != routed) {
            routed = answer;
            Router router = container.router();
            switch (answer) {
                case APP -> {
                    Deployment serving = (Deployment) requireNonNull(state.serving());
                    router.serve(requireNonNull(serving.app()).running());
                }
                case WAIT -> router.hold(path);
                case UNAVAILABLE -> router.refuse(path);
                case NOT_FOUND -> router.remove(path);
            }
        }
    }

    private void watchReservation(Deployment holder, long deadline) {
        Threads.after(RESERVATION_CHECK, () -> {
            if (holder.equals(state.awaited())) {
                if (deadline - System.nanoTime() > 0 && canReturn.test(holder.bundle())) {
                    watchReservation(holder, deadline);
                } else {
                    handle(PathEvent.Type.RESERVATION_LAPSED.of(holder));
                }
            }
        });
    }
}
