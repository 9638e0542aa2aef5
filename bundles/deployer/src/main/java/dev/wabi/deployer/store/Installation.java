package dev.wabi.deployer.store;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.lifecycle.Slot;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One installed app through its versions. Every change runs in its queue, which may wait for the framework. */
final class Installation {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(true);

    private final Toolbox tools;
    private final Shelf shelf;
    private final SerialQueue queue = new SerialQueue();
    private final Succession succession;
    private final AtomicReference<@Nullable Order> underWay = new AtomicReference<>();
    private volatile @Nullable Order lacking;

    Installation(Toolbox tools, Shelf shelf) {
        this.tools = tools;
        this.shelf = shelf;
        this.succession = new Succession(tools, shelf);
    }

    Succession succession() {
        return succession;
    }

    /** The newest order that has not ended. */
    AtomicReference<@Nullable Order> underWay() {
        return underWay;
    }

    Shelf shelf() {
        return shelf;
    }

    @Nullable
    Bundle bundle() {
        return tools.bundleAt(shelf.currentLocation());
    }

    /** @param byHand a bundle that was installed by hand and is to give up the path */
    CompletableFuture<?> deploy(Order order, @Nullable Bundle byHand) {
        BooleanSupplier cancelled = succession.cancellation();
        return queue.chain(() -> accept(order, byHand, cancelled));
    }

    CompletableFuture<?> rollback() {
        Slot slot = tools.slots().at(shelf.ledger().contextPath());
        slot.expect();
        return slot.releaseAfter(queue.chain(this::returnToPrevious));
    }

    /** @param keepFollowing whether the file is remembered, so that it does not come back until it changes */
    CompletableFuture<?> undeploy(boolean keepFollowing) {
        succession.cancelSwap();
        return queue.submit(() -> remove(keepFollowing));
    }

    /** The followed file is gone. The app goes with it, unless its current version came from elsewhere. */
    CompletableFuture<?> unfollow(String source) {
        succession.cancelSwap();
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
            Bundle again =
                    tools.installer().installVersion(shelf.location(current.number()), shelf.jar(current.number()));
            succession.tryStart(again);
            Ledger ledger = shelf.ledger();
            shelf.save(ledger.serving(
                    ledger.contextPath(), current.reinstalled(current.number(), again), ledger.previous(), null));
        } else if (bundle != null && Bundles.isMeantToRun(bundle) && !Bundles.isReady(bundle)) {
            succession.tryStart(bundle);
        }
    }

    /** Tries again what failed for want of another bundle. */
    CompletableFuture<?> retry() {
        Order order = lacking;
        if (order != null) {
            return deploy(order, null);
        }
        Bundle bundle = bundle();
        if (bundle == null || bundle.getState() != Bundle.INSTALLED || !Bundles.isMeantToRun(bundle)) {
            return DONE;
        }
        return queue.chain(() -> Bundles.isMeantToRun(bundle) ? succession.start(bundle) : DONE);
    }

    CompletableFuture<?> idle() {
        return queue.run(() -> {});
    }

    private CompletableFuture<?> accept(Order order, @Nullable Bundle byHand, BooleanSupplier cancelled)
            throws Failure {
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
            if (old != null && order.fingerprint() != null) {
                noteAttempt(new Ledger.Followed(source, order.fingerprint()), candidate);
            }
            return succession.bringIn(candidate, old, ledger, cancelled);
        } catch (Failure failure) {
            StoredVersion version = candidate != null
                    ? candidate.version()
                    : new StoredVersion(number, "#" + number, source, Instant.now(), 0, Set.of());
            Optional.ofNullable(candidate).ifPresent(failed -> tools.installer().uninstall(failed.bundle()));
            requireUnchanged(order);
            reject(ledger, version, failure);
            // A command that has reported its failure must not take effect later.
            lacking = failure.kind() == Failure.Kind.LACKING && order.fingerprint() != null ? order : null;
            throw failure;
        } finally {
            if (tools.isRunning()) {
                shelf.tidy();
            } else {
                shelf.tidyButKeepAttempt();
            }
        }
    }

    private void noteAttempt(Ledger.Followed content, Candidate candidate) throws Failure {
        try {
            shelf.noteAttempt(content, candidate.version());
        } catch (IOException e) {
            throw Failure.of("The attempt cannot be recorded", e);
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
        StoredVersion previous = succession.versionBefore(bundle());
        if (previous == null) {
            throw new Failure(ContextPaths.display(ledger.contextPath()) + " has no earlier version to return to");
        }
        lacking = null;
        Candidate candidate = Candidate.ofStored(tools, shelf, previous);
        try {
            return succession.bringIn(candidate, bundle(), ledger, succession.cancellation());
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
            shelf.save(ledger.rejecting(
                    new Ledger.Rejected(version, failure.reason(), failure.kind() == Failure.Kind.LACKING)));
        }
    }

    private boolean remove(boolean keepFollowing) throws Failure {
        Bundle bundle = bundle();
        Ledger ledger = shelf.ledger();
        shelf.save(Ledger.empty(ledger.contextPath()).following(keepFollowing ? ledger.followed() : null));
        lacking = null;

        tools.installer().uninstall(bundle);
        shelf.tidy();
        return true;
    }
}
