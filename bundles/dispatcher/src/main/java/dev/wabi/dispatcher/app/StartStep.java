package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppStartException;
import dev.wabi.dispatcher.mapping.Throwables;
import java.util.concurrent.Callable;

/** A call into the app's code without which the app cannot start. */
public final class StartStep {
    private StartStep() {}

    /** @param part such as {@code Filter audit} */
    public static <T> T run(String part, String origin, Callable<T> appCode) throws AppStartException {
        checkNotInterrupted();
        try {
            return appCode.call();
        } catch (Throwable failure) {
            throw new AppStartException(
                    part + " (" + origin + ") failed to start: " + Throwables.describe(failure),
                    Throwables.forLog(failure));
        }
    }

    static void checkNotInterrupted() throws AppStartException {
        if (Thread.currentThread().isInterrupted()) {
            throw new AppStartException("The start was interrupted");
        }
    }
}
