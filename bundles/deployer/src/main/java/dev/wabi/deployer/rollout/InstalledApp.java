package dev.wabi.deployer.rollout;

import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** One app that Wabi has installed, through its versions. Every change to it runs in its queue. */
public final class InstalledApp {
    /** A request that failed for want of something that may come. */
    record Retry(DeployRequest request, Failure.Kind awaits) {}

    private final BundleContext context;
    final AppStore store;
    final SerialQueue queue = new SerialQueue();
    /** The requests that have not ended, oldest first. */
    final Deque<DeployRequest> requests = new ConcurrentLinkedDeque<>();
    /** The versions that start or drain beside the current one, with their roles. */
    final Map<StoredVersion, String> inTransit = new ConcurrentHashMap<>(2);

    final AtomicInteger rollbacks = new AtomicInteger();

    volatile ProbationWatch.@Nullable Trial trial;
    volatile @Nullable Path followedFile;
    volatile @Nullable Retry retry;

    InstalledApp(BundleContext context, AppStore store) {
        this.context = context;
        this.store = store;
    }

    public AppRecord record() {
        return store.record();
    }

    /** Whether this content of the followed file has been deployed, has failed, or is on its way. */
    public boolean hasSeen(String fingerprint) {
        DeployRequest newest = requests.stream()
                .filter(request -> request.fingerprint() != null)
                .reduce((older, newer) -> newer)
                .orElse(null);
        AppRecord.Followed followed = record().followed();
        return fingerprint.equals(
                newest != null ? newest.fingerprint() : followed == null ? null : followed.fingerprint());
    }

    /** Gives up the swaps that start or wait. */
    public void cancelSwaps() {
        requests.forEach(request -> request.cancelled().complete(true));
    }

    /** Completes when the changes that were asked for so far have ended. */
    public CompletableFuture<?> idle() {
        return queue.run(() -> {});
    }

    /** The bundle of the current version. */
    @Nullable
    Bundle bundle() {
        String location = store.currentLocation();
        return location == null ? null : context.getBundle(location);
    }

    /** Whether an operator has updated the bundle, so that it is no longer the stored current version. */
    boolean isUpdatedByHand() {
        StoredVersion current = record().current();
        Bundle bundle = bundle();
        return current != null && bundle != null && current.bundleTime() != bundle.getLastModified();
    }

    /** The stored versions other than what the bundle holds now, the latest first. */
    Stream<StoredVersion> earlierVersions() {
        return Stream.of(isUpdatedByHand() ? record().current() : null, record().previous())
                .filter(Objects::nonNull);
    }
}
