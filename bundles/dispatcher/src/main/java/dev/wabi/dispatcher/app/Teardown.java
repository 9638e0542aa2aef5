package dev.wabi.dispatcher.app;

import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionManager;
import dev.wabi.dispatcher.mapping.Throwables;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;

/** How to undo each step of a start. It runs once, in reverse, after a failed start or at the stop. */
final class Teardown {
    private final Deque<Step> steps = new ConcurrentLinkedDeque<>();
    private final Logger log;

    Teardown(Logger log) {
        this.log = log;
    }

    /** Adds a step that may run code of the app or of a plugin. */
    void add(Runnable step) {
        steps.push(new Step(fate -> step.run(), true));
    }

    void addSessions(SessionManager sessions) {
        steps.push(new Step(sessions::close, false));
    }

    /** Runs all steps on this thread. */
    void run(SessionFate fate) {
        run(fate, Runnable::run);
    }

    /** @param appCode returns when a step has ended or is given up */
    void run(SessionFate fate, Executor appCode) {
        // An interrupt that ended the start must not cut the app's own clean-up short.
        boolean interrupted = Thread.interrupted();
        for (Step next = steps.poll(); next != null; next = steps.poll()) {
            Step step = next;
            Executor executor = step.isAppCode() ? appCode : Runnable::run;
            attempt(() -> executor.execute(() -> attempt(() -> step.undo().accept(fate))));
            interrupted |= Thread.interrupted();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (Throwable failure) {
            log.error("A step of stopping the app failed; the others go on", Throwables.forLog(failure));
        }
    }

    private record Step(Consumer<SessionFate> undo, boolean isAppCode) {}
}
