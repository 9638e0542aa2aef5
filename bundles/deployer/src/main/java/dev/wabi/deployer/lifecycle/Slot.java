package dev.wabi.deployer.lifecycle;

import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of one context path. Its state changes only in its queue, where no call takes a lock of the
 * framework: a thread that holds such a lock may be waiting for the queue.
 */
public final class Slot {

    private final Steps steps;
    private final Reservations reservations;
    private final SerialQueue queue = new SerialQueue();
    private final Route route;

    private final Claims claims;

    private final List<CompletableFuture<?>> draining = new ArrayList<>(0);
    private volatile @Nullable Container container;
    private volatile @Nullable Launch launch;

    /** The claim that starts or serves, or for which the path is reserved. */
    private volatile @Nullable Claim holder;

    private volatile boolean detaching;
    private int expected;

    Slot(String path, Steps steps, Reservations reservations, @Nullable Container container) {
        this.steps = steps;
        this.reservations = reservations;
        this.container = container;
        this.route = new Route(path);
        this.claims = new Claims(steps::hasServed);
    }

    public @Nullable Claim holder() {
        return holder;
    }

    /** Keeps the path held, and its sessions, while a bundle for it is on its way. See {@link #releaseAfter}. */
    public void expect() {
        queue.execute(() -> {
            expected++;
            reroute();
        });
    }

    /** Ends as {@code arrival} does, once whatever is to serve has been started. */
    public CompletableFuture<?> releaseAfter(CompletableFuture<?> arrival) {
        return arrival.handle((result, failure) -> true)
                .thenCompose(ended -> queue.run(() -> {
                    expected--;
                    settle();
                }))
                .thenCompose(settled -> arrival);
    }

    /** Deploys a claim, if none serves. */
    public CompletableFuture<?> resume() {
        return queue.run(this::settle);
    }

    /** Starts a new version and switches to it. The old one drains after this has returned. */
    public void replace(Handover handover) throws Failure {
        Failure.await(queue.submit(() -> swap(handover)));
    }

    /** Gives up the start of a new version, if one is under way. */
    public void cancelSwap() {
        Launch starting = launch;
        if (starting != null && starting.claim().isAside()) {
            starting.cancel(SessionFate.END);
        }
    }

    void offer(Claim claim) {
        queue.execute(() -> {
            Claim before = claims.add(claim);
            if (before != null && before.equals(holder)) {
                holder = claim;
            }
            settle();
        });
    }

    /** Undeploys a claim, and returns when that is done: its bundle is stopping (128.3.8). */
    void withdraw(Claim claim, SessionFate fate) {
        claim.withdraw(fate);
        Launch starting = launch;
        boolean engaged = claim.equals(holder) || (starting != null && claim.equals(starting.claim()));
        if (engaged && starting != null) {
            starting.cancel(fate);
        }
        CompletableFuture<?> released = queue.run(() -> release(claim, fate));
        if (engaged) {
            Threads.await(released, steps.timeouts().wholeStop());
        }
        Threads.await(claim.stopped(), steps.timeouts().wholeStop());
    }

    CompletableFuture<?> attach(Container attached) {
        return queue.run(() -> {
            detaching = false;
            container = attached;
            claims.renew(phase -> phase != Claim.Phase.COLLIDED);
            Optional.ofNullable(holder).filter(Claim::isAway).ifPresent(this::awaitReturn);
            reroute();
        });
    }

    CompletableFuture<?> detach() {
        detaching = true;
        Optional.ofNullable(launch).ifPresent(starting -> starting.cancel(SessionFate.KEEP));
        return queue.run(() -> {
            detaching = true;
            suspend(Claim.Phase.PENDING);
            container = null;
        });
    }

    /** Stops the app until {@link #librariesChanged}, since a shared library is being taken from under it. */
    void pause() {
        Threads.await(
                queue.run(() -> suspend(Claim.Phase.PAUSED)), steps.timeouts().wholeStop());
    }

    /** Starts what was paused, and tries again what lacked a shared library. */
    void librariesChanged() {
        queue.execute(() -> {
            claims.renew(phase -> phase == Claim.Phase.LACKING || phase == Claim.Phase.PAUSED);
            settle();
        });
    }

    boolean isRouted() {
        return route.isKnown();
    }

    private @Nullable LiveApp serving() {
        Claim claim = holder;
        return claim == null ? null : claim.app();
    }

    private void settle() {
        Container on = container;
        if (on == null || detaching) {
            return;
        }
        for (Claim claim : claims.contenders(holder)) {
            Claim taken = holder;
            if (taken == null || taken.equals(claim)) {
                deploy(on, claim);
            } else if (claim.is(Claim.Phase.PENDING)) {
                steps.collide(on, claim, taken);
            }
            if (!claim.is(Claim.Phase.PENDING)) {
                reroute();
                claim.announceOutcome();
            }
        }
        reroute();
    }

    private void deploy(Container on, Claim claim) {
        holder = claim;
        reroute();
        try {
            steps.serve(on, claim, start(on, claim, null));
            route.served();
        } catch (Failure failure) {
            steps.fail(on, claim, failure);
            if (failure.kind() != Failure.Kind.POSTPONED) {
                holder = null;
            }
        } finally {
            launch = null;
        }
    }

    private LiveApp start(Container on, Claim claim, @Nullable Handover handover) throws Failure {
        Launch starting = new Launch(claim);
        launch = starting;
        // Whoever set one of these before the line above has found no launch to cancel.
        Claim serving = holder;
        if (detaching || claim.isWithdrawn() || (serving != null && serving.isWithdrawn() && serving.app() != null)) {
            starting.cancel(SessionFate.KEEP);
        }
        if (handover != null && handover.cancelled().getAsBoolean()) {
            starting.cancel(SessionFate.END);
        }
        return steps.start(on, starting, handover == null ? null : handover.blueprint());
    }

    private Claim swap(Handover handover) throws Failure {
        Container on = container;
        Claim next = handover.successor();
        Claim old = holder;
        if (on == null || detaching) {
            throw Failure.postponed();
        }
        if (old != null && !old.bundle().equals(handover.predecessor())) {
            throw new Failure(steps.collide(on, next, old));
        }
        LiveApp app = null;
        try {
            app = start(on, next, handover);
            handover.accept(app);
            claims.supersede(handover.predecessor(), next);
            holder = next;
            next.setAside(false);
            steps.serve(on, next, app);
            route.served();
        } catch (Failure failure) {
            Optional.ofNullable(app).ifPresent(started -> started.stop(SessionFate.KEEP));
            steps.fail(on, next, failure);
            throw failure;
        } finally {
            launch = null;
        }
        if (old != null) {
            draining.removeIf(Future::isDone);
            draining.add(old.stopped());
            Threads.execute(() -> steps.undeploy(on, old, SessionFate.KEEP, () -> {}));
        }
        return next;
    }

    private void release(Claim claim, SessionFate fate) {
        if (fate == SessionFate.END) {
            claims.remove(claim);
        }
        if (claim.equals(holder)) {
            holder = fate == SessionFate.KEEP ? claim : null;
            undeploy(claim, fate);
            if (fate == SessionFate.KEEP) {
                awaitReturn(claim);
            }
        }
        claim.announceOutcome();
        // Not in this job: the stopping bundle should not wait for the start of the one that takes over.
        queue.execute(this::settle);
    }

    private void suspend(Claim.Phase then) {
        Claim claim = holder;
        if (claim != null) {
            undeploy(claim, SessionFate.KEEP);
            claim.enter(then);
        }
        awaitDraining();
    }

    private void undeploy(Claim claim, SessionFate fate) {
        Container on = container;
        if (on != null) {
            steps.undeploy(on, claim, fate, () -> {
                route.vacate(on, isAwaited());
                awaitDraining();
            });
        }
    }

    private void awaitDraining() {
        draining.forEach(retired -> Threads.await(retired, steps.timeouts().wholeStop()));
        draining.clear();
    }

    private void awaitReturn(Claim claim) {
        reservations.watch(
                claim.bundle(),
                () -> claim.equals(holder) && container != null,
                () -> queue.execute(() -> {
                    holder = claim.equals(holder) ? null : holder;
                    settle();
                }));
    }

    private boolean isAwaited() {
        return holder != null || expected > 0 || !claims.contenders(holder).isEmpty();
    }

    private void reroute() {
        Container on = container;
        if (on != null && serving() == null) {
            route.idle(on, isAwaited(), claims);
        }
    }
}
