package dev.wabi.deployer.store;

import dev.wabi.deployer.lifecycle.Claim;
import dev.wabi.deployer.lifecycle.Container;
import dev.wabi.deployer.lifecycle.Handover;
import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.LoggerFactory;

/** Replaces one bundle of an app by another. If it fails, the old one is as it was. */
final class Swap {
    private final Toolbox tools;
    private final Candidate next;
    private final Bundle old;
    private final Set<String> failedInOld;
    private boolean reachedSlot;

    /** @param failedInOld the servlets that failed when the old version last served */
    Swap(Toolbox tools, Candidate next, Bundle old, Set<String> failedInOld) {
        this.tools = tools;
        this.next = next;
        this.old = old;
        this.failedInOld = failedInOld;
    }

    /** @return completes when the old version has stopped */
    CompletableFuture<?> run(BooleanSupplier cancelled, Handover.Commit commit) throws Failure {
        Claim successor = tools.extender().setAside(next.bundle(), next.contextPath());
        try {
            return swap(successor, cancelled, commit);
        } catch (Failure failure) {
            if (!reachedSlot) {
                tools.extender().announceFailure(successor, failure);
            }
            throw failure;
        }
    }

    private CompletableFuture<?> swap(Claim successor, BooleanSupplier cancelled, Handover.Commit commit)
            throws Failure {
        Container container = tools.slots().container();
        if (container == null) {
            throw Failure.postponed();
        }
        Failure unresolved = tools.installer().resolve(next.bundle(), old);
        if (unresolved != null) {
            throw unresolved;
        }
        String path = next.contextPath();
        Blueprint blueprint = tools.inspector().inspect(next.bundle(), path, container.settings(path));
        Claim present = tools.extender().claim(old);

        Handover handover = new Handover(successor, blueprint, old, toleratedServlets(present), cancelled, commit);
        boolean stopFirst =
                Bundles.isReady(old) && (blueprint.stopsFirst() || (present != null && present.stopsFirst()));
        try {
            if (stopFirst) {
                tools.installer().stopForNow(old);
            }
            tools.installer().start(next.bundle(), 0);
            reachedSlot = true;
            tools.slots().at(path).replace(handover);
            // An old version on another path has not been replaced there, and stops when it is uninstalled.
            Claim replaced = tools.extender().claim(old);
            return replaced != null && replaced.isAside()
                    ? replaced.stopped()
                    : CompletableFuture.completedFuture(true);
        } catch (Failure failure) {
            if (stopFirst) {
                bringBack(failure);
            }
            throw failure;
        }
    }

    /** A servlet that fails in the old version too is no reason to stay with that. */
    private Predicate<String> toleratedServlets(@Nullable Claim present) {
        if (present != null && present.status().phase() == Claim.Phase.FAILED) {
            return servlet -> true;
        }
        Set<String> known = new HashSet<>(next.version().failedServlets());
        known.addAll(failedInOld);
        return known::contains;
    }

    private void bringBack(Failure cause) {
        tools.installer().uninstall(next.bundle());
        try {
            tools.installer().start(old, Bundle.START_TRANSIENT);
        } catch (Failure e) {
            cause.addSuppressed(e);
            LoggerFactory.getLogger(Swap.class).error("{} does not start again: {}", Bundles.describe(old), e.reason());
        }
        Claim back = tools.extender().claim(old);
        if (back != null && tools.isRunning()) {
            Threads.await(back.outcome(), tools.timeouts().start());
        }
    }
}
