package dev.wabi.dispatcher.app;

import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionManager;
import dev.wabi.dispatcher.mapping.Causes;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import org.slf4j.Logger;

/** How to undo each step of a start. It runs once, in reverse, after a failed start or at the stop. */
final class Teardown {
    private final Deque<Consumer<SessionFate>> steps = new ConcurrentLinkedDeque<>();
    private final Logger log;

    Teardown(Logger log) {
        this.log = log;
    }

    void add(Runnable step) {
        steps.push(fate -> step.run());
    }

    void addSessions(SessionManager sessions) {
        steps.push(sessions::close);
    }

    void run(SessionFate fate) {
        // An interrupt that ended the start must not cut the app's own clean-up short.
        boolean interrupted = Thread.interrupted();
        for (Consumer<SessionFate> step = steps.poll(); step != null; step = steps.poll()) {
            try {
                step.accept(fate);
            } catch (Throwable failure) {
                log.error("A step of stopping the app failed; the others go on", Causes.forLog(failure));
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
