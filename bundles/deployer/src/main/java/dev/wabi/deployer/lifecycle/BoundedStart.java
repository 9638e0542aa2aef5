package dev.wabi.deployer.lifecycle;

import dev.wabi.api.background.Whereabouts;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One start of an app, on a thread of its own, which can be given up: app code may block for ever. */
final class BoundedStart {
    /** How long a cancelled start may go on before it is interrupted, and again before it is left to itself. */
    static final Duration GRACE = Duration.ofSeconds(2);

    private final String contextPath;
    private final CompletableFuture<Failure> cancelled;
    private final Consumer<StartedApp> undo;
    private final CompletableFuture<StartedApp> result = new CompletableFuture<>();

    /** @param undo stops an app that has started although its start was given up */
    BoundedStart(String contextPath, CompletableFuture<Failure> cancelled, Consumer<StartedApp> undo) {
        this.contextPath = contextPath;
        this.cancelled = cancelled;
        this.undo = undo;
    }

    StartedApp run(Failure.Job<StartedApp> start, Duration limit) throws Failure {
        if (cancelled.isDone()) {
            throw cancelled.join();
        }
        Thread thread = Threads.create("wabi-start " + ContextPaths.display(contextPath), () -> attempt(start));
        thread.start();
        if (!Threads.await(CompletableFuture.anyOf(result, cancelled), limit)) {
            cancelled.complete(new Failure("It did not start within " + limit.toSeconds() + " s (deploy.startSeconds)"
                    + Whereabouts.of(thread)));
        } else if (!cancelled.isDone()) {
            return Failure.await(result);
        } else {
            Threads.await(result, GRACE);
        }
        thread.interrupt();
        Threads.await(result, GRACE);

        Failure reason = cancelled.join();
        if (!result.completeExceptionally(reason) && !result.isCompletedExceptionally()) {
            undo.accept(result.join());
        }
        throw reason;
    }

    private void attempt(Failure.Job<StartedApp> start) {
        try {
            StartedApp app = start.run();
            if (!result.complete(app)) {
                Thread.interrupted();
                undo.accept(app);
            }
        } catch (Failure | RuntimeException | Error e) {
            result.completeExceptionally(e);
        }
    }
}
