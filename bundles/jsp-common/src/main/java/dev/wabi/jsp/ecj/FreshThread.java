package dev.wabi.jsp.ecj;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs work with no app on the stack. A static initialiser that makes an exception, as one of the Eclipse compiler's
 * does, would else keep the classes of the app that came first in memory for good.
 */
public final class FreshThread<T> {
    private @Nullable T result;
    private @Nullable Throwable failure;

    private FreshThread() {}

    /** Waits for the end, also through an interrupt, since the work uses the caller's objects. */
    public static <T> T call(Supplier<T> work) {
        FreshThread<T> outcome = new FreshThread<>();
        Thread thread = new Thread(null, () -> outcome.run(work), "wabi-jsp-compiler", 0, false);
        thread.setContextClassLoader(FreshThread.class.getClassLoader());
        thread.start();
        awaitEnd(thread);
        if (outcome.failure instanceof Error error) {
            throw error;
        }
        if (outcome.failure instanceof RuntimeException exception) {
            throw exception;
        }
        return requireNonNull(outcome.result);
    }

    private void run(Supplier<T> work) {
        try {
            result = work.get();
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    private static void awaitEnd(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
