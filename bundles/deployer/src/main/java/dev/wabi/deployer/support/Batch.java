package dev.wabi.deployer.support;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;

/** Starts many jobs, a few at a time. One that is slow stops counting, so that it cannot hold up the rest. */
public final class Batch {
    private static final int WIDTH = Math.max(2, Runtime.getRuntime().availableProcessors());
    private static final Duration SLOW = Duration.ofMillis(250);

    private final List<CompletableFuture<?>> started = new ArrayList<>();
    private final Deque<CompletableFuture<?>> counted = new ArrayDeque<>();

    public static <T> CompletableFuture<?> forEach(Collection<T> items, Function<T, CompletableFuture<?>> job) {
        Batch batch = new Batch();
        items.forEach(item -> batch.add(() -> job.apply(item)));
        return batch.finished();
    }

    /** Waits for the job's turn, and starts it. */
    public void add(Supplier<CompletableFuture<?>> job) {
        counted.removeIf(Future::isDone);
        if (counted.size() >= WIDTH && !Threads.await(CompletableFuture.anyOf(toArray(counted)), SLOW)) {
            counted.removeFirst();
        }
        CompletableFuture<?> future = job.get();
        started.add(future);
        counted.add(future);
    }

    public CompletableFuture<?> finished() {
        return CompletableFuture.allOf(toArray(started));
    }

    private static CompletableFuture<?>[] toArray(Collection<CompletableFuture<?>> futures) {
        return futures.toArray(CompletableFuture<?>[]::new);
    }
}
