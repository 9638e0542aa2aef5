package dev.wabi.deployer.update;

import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** One bundle's absence, from its stop until all that it offered is back, and the requests that are held for it. */
final class BundleUpdate {
    /** How long a bundle that has started may take to offer again what it did. It may never mean to. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    enum Phase {
        AWAY,
        /** Its extenders, such as Declarative Services, are being told of its start. */
        STARTED,
        BACK,
        FAILED
    }

    final Bundle bundle;
    /** Callers that are not done with the bundle. While there are any, the update does not end. */
    final AtomicInteger keepers = new AtomicInteger();
    /** Locked while Wabi itself refreshes or restores the bundle. */
    final Object repairs = new Object();

    volatile PluginFallback.@Nullable Checkpoint checkpoint;

    private final List<Runnable> releases = new CopyOnWriteArrayList<>();
    private final List<Offerings> offerings = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private Phase phase = Phase.BACK;
    private long sinceNanos = System.nanoTime();

    BundleUpdate(Bundle bundle) {
        this.bundle = bundle;
    }

    void atEnd(Runnable release) {
        releases.add(release);
    }

    void expect(List<Offerings> before) {
        offerings.addAll(before);
    }

    synchronized void enter(Phase next) {
        if (next != Phase.BACK || phase == Phase.STARTED) {
            phase = next;
            sinceNanos = System.nanoTime();
        }
    }

    /** Whether there is nothing more to wait for. */
    synchronized boolean isSettled(Duration absenceLimit, Duration initLimit) {
        Duration waited = Duration.ofNanos(System.nanoTime() - sinceNanos);
        return switch (phase) {
            case AWAY, STARTED -> waited.compareTo(absenceLimit) > 0;
            case FAILED -> true;
            case BACK ->
                (waited.compareTo(GRACE) > 0 || offerings.stream().allMatch(Offerings::areBack))
                        && (waited.compareTo(initLimit) > 0
                                || offerings.stream()
                                        .flatMap(Offerings::newlyStarting)
                                        .findAny()
                                        .isEmpty());
        };
    }

    void end() {
        releases.forEach(Runnable::run);
        ended.complete(true);
    }

    void awaitEnd() {
        Threads.await(ended);
    }
}
