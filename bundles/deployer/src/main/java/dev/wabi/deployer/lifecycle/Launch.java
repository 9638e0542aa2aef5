package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * One start of an app, on a thread of its own, which can be given up: app code may block for ever. If a start that was
 * given up ends after all, its app is stopped at once.
 */
final class Launch {
    /** How long a cancelled start may go on before it is interrupted, and again before it is left to itself. */
    static final Duration GRACE = Duration.ofSeconds(2);

    private final Claim claim;
    private final CompletableFuture<LiveApp> result = new CompletableFuture<>();
    private final CompletableFuture<Failure> cancelled = new CompletableFuture<>();

    Launch(Claim claim) {
        this.claim = claim;
    }

    Claim claim() {
        return claim;
    }

    void cancel(SessionFate fate) {
        cancelled.complete(
                fate == SessionFate.KEEP ? Failure.postponed() : new Failure("It was stopped while it started"));
    }

    LiveApp run(SerialQueue.Job<LiveApp> start, Timeouts timeouts) throws Failure {
        if (cancelled.isDone()) {
            throw cancelled.join();
        }
        Thread thread = Threads.start("wabi-start " + ContextPaths.display(claim.contextPath()), () -> attempt(start));
        if (!Threads.await(CompletableFuture.anyOf(result, cancelled), timeouts.start())) {
            cancelled.complete(new Failure("It did not start within "
                    + timeouts.start().toSeconds() + " s (deploy.startSeconds)" + whereabouts(thread)));
        } else if (!cancelled.isDone()) {
            return Failure.await(result);
        } else {
            Threads.await(result, GRACE);
        }
        thread.interrupt();
        Threads.await(result, GRACE);
        Failure reason = cancelled.join();
        if (!result.completeExceptionally(reason) && !result.isCompletedExceptionally()) {
            result.join().stop(SessionFate.KEEP);
        }
        throw reason;
    }

    private void attempt(SerialQueue.Job<LiveApp> start) {
        try {
            LiveApp app = start.run();
            if (!result.complete(app)) {
                Thread.interrupted();
                app.stop(SessionFate.KEEP);
            }
        } catch (Failure | RuntimeException | Error e) {
            result.completeExceptionally(e);
        }
    }

    /** Names the innermost call that is not the JDK's. */
    static String whereabouts(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> "; it was in " + frame.getClassName() + "." + frame.getMethodName()
                        + (frame.getLineNumber() > 0 ? ", line " + frame.getLineNumber() : ""))
                .orElse("");
    }
}
