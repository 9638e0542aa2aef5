package dev.wabi.dispatcher.app;

import dev.wabi.api.app.RunningApp;
import dev.wabi.dispatcher.context.InFlight;
import java.time.Duration;
import java.util.function.IntSupplier;
import org.slf4j.Logger;

/** Waits for the requests of a version that stops, and ends the detached ones, which may never end by themselves. */
final class AppDrain {
    private final InFlight requests;
    private final Logger log;
    private volatile boolean awaited;

    AppDrain(InFlight requests, Logger log) {
        this.requests = requests;
        this.log = log;
    }

    void markAwaited() {
        awaited = true;
    }

    /** As {@link RunningApp#drain}. */
    boolean await(Duration limit, IntSupplier neverLeaving) throws InterruptedException {
        long grace = Math.min(limit.toNanos(), WebApp.DETACHED_GRACE.toNanos());
        long began = System.nanoTime();
        if (awaited && !requests.awaitAtMost(0, began + grace)) {
            report(requests.expireDetached());
        }
        if (requests.closeWhenIdle(limit.minusNanos(System.nanoTime() - began), neverLeaving)) {
            return true;
        }
        if (requests.countDetached() == 0) {
            return false;
        }
        // They have kept their visitors' sessions here, so other requests have come in up to this moment.
        int old = requests.expireOlderThan(grace);
        requests.awaitAtMost(0, System.nanoTime() + grace);
        report(old + requests.expireDetached());
        return requests.awaitAtMost(neverLeaving.getAsInt(), System.nanoTime() + limit.toNanos());
    }

    /** For a stop, with or without a drain before it. */
    void close() {
        requests.close();
        try {
            report(requests.expireDetached());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void report(int ended) {
        if (ended > 0) {
            log.info("Ended {} asynchronous requests, since this version of the app stops", ended);
        }
    }
}
