package dev.wabi.deployer.store;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One installed app through its versions. Every change runs in its queue, which may wait for the framework. */
final class Installation {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(true);

    /** How long a swap's caller waits for the old version to go. A slow request does not keep the caller longer. */
    private static final Duration RETIREMENT = Duration.ofSeconds(2);

    private final Toolbox tools;
    private final Shelf shelf;
    private final SerialQueue queue = new SerialQueue();
    private final Map<StoredVersion, String> transitory = new ConcurrentHashMap<>(2);

    private volatile @Nullable String startProblem;
    private volatile @Nullable Order lacking;

    Installation(Toolbox tools, Shelf shelf) {
        this.tools = tools;
        this.shelf = shelf;
    }

    Shelf shelf() {
        return shelf;
    }

    @Nullable
    Bundle bundle() {
        return tools.bundleAt(shelf.currentLocation());
    }

    /** Why the current version's bundle did not start, or null. */
    @Nullable
    String startProblem() {
        return startProblem;
    }

    /** The versions that start or drain, with their roles. */
    Map<StoredVersion, String> transitory() {
        return transitory;
    }

    /** @param byHand a bundle that was installed by hand and is to give up the path */
    CompletableFuture<?> deploy(Order order, @Nullable Bundle byHand) {
        return queue.chain(() -> accept(order, byHand));
    }

    CompletableFuture<?> rollback() {
        return queue.chain(this::returnToPrevious);
    }

    /** @param keepFollowing whether the file is remembered, so that it does not come back until it changes */
    CompletableFuture<?> undeploy(boolean keepFollowing) {
        cancelSwap();
        return queue.submit(() -> remove(keepFollowing));
    }

    /** The followed file is gone. The app goes with it, unless its current version came from elsewhere. */
    CompletableFuture<?> unfollow(String source) {
        cancelSwap();
        return queue.submit(() -> {
            StoredVersion current = shelf.ledger().current();
            if (current == null || current.source().equals(source)) {
                return remove(false);
            }
            shelf.save(shelf.ledger().following(null));
            return true;
        });
    }

    /** An operator has uninstalled a bundle of this app. */
    void uninstalled(String location, BooleanSupplier keepFollowing) {
        queue.execute(() -> {
            try {
                if (location.equals(shelf.currentLocation())) {
                    remove(keepFollowing.getAsBoolean());
                }
            } catch (Failure e) {
                LOG.error("{} will be back after a restart: {}", location, e.reason());
            }
        });
    }

    /** Makes the framework agree with the ledger, after a restart. */
    void restore() throws Failure {
        shelf.tidy();
        StoredVersion current = shelf.ledger().current();
        Bundle bundle = bundle();
        if (current != null && bundle == null) {
            tryStart(tools.installer().installVersion(shelf.location(current.number()), shelf.jar(current.number())));
        } else if (bundle != null && Bundles.isMeantToRun(bundle) && !Bundles.isReady(bundle)) {
            tryStart(bundle);
        }
    }

    /** Tries again what failed for want of another bundle. */
    CompletableFuture<?> retry() {
        Order order = lacking;
        if (order != null) {
            return deploy(order, null);
        }
        Bundle bundle = bundle();
        if (bundle == null || bundle.getState() != Bundle.INSTALLED || startProblem == null) {
            return DONE;
        }
        return queue.chain(() -> Bundles.isMeantToRun(bundle) ? start(bundle) : DONE);
    }

    void cancelSwap() {
        if (transitory.containsValue(Roles.STARTING)) {
            tools.extender().slot(shelf.ledger().contextPath()).cancelSwap();
        }
    }

    CompletableFuture<?> idle() {
        return queue.run(() -> {});
    }

    private CompletableFuture<?> accept(Order order, @Nullable Bundle byHand) throws Failure {
        lacking = null;
        String source = tools.converter().nameOf(order.file());
        Ledger before = shelf.ledger();
        Ledger ledger = order.fingerprint() == null
                ? before
                : before.following(new Ledger.Followed(source, order.fingerprint()));
        int number = shelf.nextNumber();
        Bundle old = byHand != null ? byHand : bundle();
        Candidate candidate = null;
        try {
            requireUnchanged(order);
            candidate = Candidate.ofFile(tools, shelf, number, order, old);
            requireUnchanged(order);
            return bringIn(candidate, old, ledger);
        } catch (Failure failure) {
            StoredVersion version = candidate != null
                    ? candidate.version()
                    : new StoredVersion(number, "#" + number, source, Instant.now(), 0, Set.of());
            Optional.ofNullable(candidate).ifPresent(failed -> tools.installer().uninstall(failed.bundle()));
            requireUnchanged(order);
            reject(ledger, version, failure);
            lacking = failure.kind() == Failure.Kind.LACKING ? order : null;
            throw failure;
        } finally {
            shelf.tidy();
        }
    }

    private void requireUnchanged(Order order) throws Failure {
        String meant = order.fingerprint();
        if (meant != null
                && !meant.equals(Fingerprints.of(order.file(), tools.converter().limits()))) {
            throw new Failure(Failure.Kind.POSTPONED, order.file() + " changed while it was read", null);
        }
    }

    private CompletableFuture<?> returnToPrevious() throws Failure {
        Ledger ledger = shelf.ledger();
        StoredVersion previous = ledger.previous();
        if (previous == null) {
            throw new Failure(ContextPaths.display(ledger.contextPath()) + " has no earlier version to return to");
        }
        lacking = null;
        Candidate candidate = Candidate.ofStored(tools, shelf, previous);
        try {
            return bringIn(candidate, bundle(), ledger);
        } catch (Failure failure) {
            tools.installer().uninstall(candidate.bundle());
            reject(ledger, candidate.version(), failure);
            throw failure;
        } finally {
            shelf.tidy();
        }
    }

    private void reject(Ledger ledger, StoredVersion version, Failure failure) throws Failure {
        if (failure.kind() == Failure.Kind.POSTPONED || !tools.isRunning()) {
            throw Failure.postponed();
        }
        String outcome = ledger.current() == null
                ? "Cannot deploy {}: {}"
                : "{} stays as it was, since the new version failed: {}";
        LOG.error(outcome, ContextPaths.display(ledger.contextPath()), failure.reason());
        // A file that was only named in a command, and never became an app, leaves no trace.
        if (!ledger.isEmpty()) {
            shelf.save(ledger.rejecting(new Ledger.Rejected(version, failure.reason())));
        }
    }

    /** Swaps, if there is a version worth falling back on; else the candidate simply takes its place. */
    private CompletableFuture<?> bringIn(Candidate candidate, @Nullable Bundle old, Ledger ledger) throws Failure {
        Optional<Set<String>> lastRun =
                old == null ? Optional.empty() : tools.unpacker().lastRun(old);
        if (old == null || lastRun.isEmpty()) {
            tools.installer().uninstall(old);
            CompletableFuture<?> outcome = start(candidate.bundle());
            StoredVersion previous = ledger.previous();
            boolean isRollback = previous != null
                    && previous.installed().equals(candidate.version().installed());
            shelf.save(
                    ledger.serving(candidate.contextPath(), candidate.version(), isRollback ? null : previous, null));
            return outcome;
        }
        StoredVersion outgoing = keepForRollback(old).withFailedServlets(lastRun.get());
        boolean byHand = !old.getLocation().equals(shelf.currentLocation());
        Bundle own = bundle();
        Ledger after =
                ledger.serving(candidate.contextPath(), candidate.version(), outgoing, byHand ? identify(old) : null);
        transitory.put(candidate.version(), Roles.STARTING);
        CompletableFuture<?> stopped;
        try {
            stopped = new Swap(tools, candidate, old).run(() -> shelf.save(after));
        } finally {
            transitory.remove(candidate.version());
        }
        startProblem = null;
        transitory.put(outgoing, Roles.DRAINING);
        CompletableFuture<Boolean> gone = new CompletableFuture<>();
        Threads.after(
                stopped,
                () -> Threads.execute(() -> {
                    tools.installer().uninstall(old);
                    tools.installer().uninstall(own);
                    transitory.remove(outgoing);
                    gone.complete(true);
                }));
        Threads.after(RETIREMENT, () -> gone.complete(false));
        return gone;
    }

    /** The stored jar will not do if the bundle was installed or updated by hand. */
    private StoredVersion keepForRollback(Bundle old) throws Failure {
        StoredVersion current = shelf.ledger().current();
        boolean own = old.getLocation().equals(shelf.currentLocation());
        if (own && current != null && current.bundleTime() == old.getLastModified()) {
            return current;
        }
        int number = shelf.nextNumber();
        try {
            tools.converter().writeBundle(old, shelf.jar(number));
        } catch (IOException e) {
            throw Failure.of("The present version cannot be kept for a rollback", e);
        }
        return own && current != null
                ? current.reinstalled(number, old)
                : StoredVersion.of(number, old, old.getLocation());
    }

    private void tryStart(Bundle bundle) {
        try {
            tools.installer().start(bundle, 0);
            startProblem = null;
        } catch (Failure failure) {
            if (!failure.reason().equals(startProblem)) {
                LOG.error(
                        "Cannot start " + Bundles.describe(bundle) + ": " + failure.reason(),
                        failure.stackWorthLogging());
            }
            startProblem = failure.reason();
        }
    }

    private CompletableFuture<?> start(Bundle bundle) {
        tryStart(bundle);
        Claim claim = tools.extender().claim(bundle);
        return claim == null || claim.isWithdrawn() ? DONE : claim.outcome();
    }

    private boolean remove(boolean keepFollowing) throws Failure {
        Bundle bundle = bundle();
        Ledger ledger = shelf.ledger();
        shelf.save(Ledger.empty(ledger.contextPath()).following(keepFollowing ? ledger.followed() : null));
        lacking = null;
        startProblem = null;
        tools.installer().uninstall(bundle);
        shelf.tidy();
        return true;
    }

    static String identify(Bundle bundle) {
        return bundle.getBundleId() + " " + bundle.getLocation();
    }
}
