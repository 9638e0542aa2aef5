package dev.wabi.itests.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;

/** Spares the tests their throws clauses. */
public final class Unchecked {
    private Unchecked() {}

    public static <T> T get(Callable<T> work) {
        try {
            return work.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    public static void run(Work work) {
        get(() -> {
            work.run();
            return true;
        });
    }

    public interface Work {
        void run() throws Exception;
    }
}
