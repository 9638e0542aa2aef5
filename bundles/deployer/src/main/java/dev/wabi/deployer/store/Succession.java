package dev.wabi.deployer.store;

import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a candidate the current version of an app, and sees the one before out. */
final class Succession {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    /** How long a swap's caller waits for the old version to go. A slow request does not keep the caller longer. */
    private static final Duration RETIREMENT = Duration.ofSeconds(2);

    private final Toolbox tools;
    private final Shelf shelf;
    private final Map<StoredVersion, String> transitory = new ConcurrentHashMap<>(2);
    private final AtomicInteger cancels = new AtomicInteger();
    private volatile @Nullable String startProblem;

    Succession(Toolbox tools, Shelf shelf) {
        this.tools = tools;
        this.shelf = shelf;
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

    /** Says whether {@link #cancelSwap} has been called since this call. */
    BooleanSupplier cancellation() {
        int before = cancels.get();
        return () -> cancels.get() != before;
    }

    void cancelSwap() {
        cancels.incrementAndGet();
        if (transitory.containsValue(Roles.STARTING)) {
            tools.slots().at(shelf.ledger().contextPath()).cancelSwap();
        }
    }

    /** Swaps, if there is a version worth falling back on; else the candidate simply takes its place. */
    CompletableFuture<?> bringIn(Candidate candidate, @Nullable Bundle old, Ledger ledger, BooleanSupplier cancelled)
            throws Failure {
        Optional<Set<String>> lastRun =
                old == null ? Optional.empty() : tools.unpacker().lastRun(old);
        if (old == null || lastRun.isEmpty()) {
            return takePlace(candidate, old, ledger);
        }
        StoredVersion outgoing = keepForRollback(old).withFailedServlets(lastRun.get());
        boolean byHand = !old.getLocation().equals(shelf.currentLocation());
        Bundle own = tools.bundleAt(shelf.currentLocation());
        Ledger after = ledger.serving(
                candidate.contextPath(), candidate.version(), outgoing, byHand ? Ledger.identify(old) : null);
        transitory.put(candidate.version(), Roles.STARTING);
        CompletableFuture<?> stopped;
        try {
            stopped = new Swap(tools, candidate, old, lastRun.get()).run(cancelled, () -> shelf.save(after));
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

    private CompletableFuture<?> takePlace(Candidate candidate, @Nullable Bundle old, Ledger ledger) throws Failure {
        StoredVersion before = versionBefore(old);
        boolean isRollback =
                before != null && before.installed().equals(candidate.version().installed());
        StoredVersion previous =
                isRollback && Objects.equals(before, ledger.current()) ? ledger.previous() : isRollback ? null : before;
        Ledger after = ledger.serving(candidate.contextPath(), candidate.version(), previous, null);
        transitory.put(candidate.version(), Roles.STARTING);
        try {
            // Listed from now on, but written only once the framework will start it after a restart too.
            shelf.announce(after);
            tools.installer().uninstall(old);
            CompletableFuture<?> outcome = start(candidate.bundle());
            shelf.save(after);
            return outcome;
        } finally {
            transitory.remove(candidate.version());
        }
    }

    /** What a rollback returns to. After an {@code update} by hand, that is what Wabi had installed. */
    @Nullable
    StoredVersion versionBefore(@Nullable Bundle bundle) {
        StoredVersion current = shelf.ledger().current();
        return current != null
                        && bundle != null
                        && bundle.getLocation().equals(shelf.currentLocation())
                        && current.bundleTime() != bundle.getLastModified()
                ? current
                : shelf.ledger().previous();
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

    void tryStart(Bundle bundle) {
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

    CompletableFuture<?> start(Bundle bundle) {
        tryStart(bundle);
        Claim claim = tools.extender().claim(bundle);
        return claim == null || claim.isWithdrawn() ? CompletableFuture.completedFuture(true) : claim.outcome();
    }
}
