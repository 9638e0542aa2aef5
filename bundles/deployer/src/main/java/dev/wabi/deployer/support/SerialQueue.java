package dev.wabi.deployer.support;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs its jobs one at a time and in order, on a borrowed thread, with no lock held. */
public final class SerialQueue {
    private final Queue<Runnable> jobs = new ArrayDeque<>(2);
    private boolean running;

    public synchronized void execute(Runnable job) {
        jobs.add(job);
        if (!running) {
            Threads.execute(this::work);
            running = true;
        }
    }

    public CompletableFuture<?> run(Runnable job) {
        return submit(() -> {
            Threads.logFailure(job);
            return true;
        });
    }

    public <T> CompletableFuture<T> submit(Failure.Job<T> job) {
        CompletableFuture<T> result = new CompletableFuture<>();
        execute(() -> {
            try {
                result.complete(job.run());
            } catch (Failure e) {
                result.completeExceptionally(e);
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
                throw e;
            }
        });
        return result;
    }

    private void work() {
        for (Runnable job = next(); job != null; job = next()) {
            Threads.logFailure(job);
        }
    }

    private synchronized @Nullable Runnable next() {
        Runnable job = jobs.poll();
        running = job != null;
        return job;
    }
}
