package dev.wabi.dispatcher.app;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.background.ExitCalls;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.InFlight;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;

/** Waits for the requests of a version that stops, and ends the detached ones, which may never end by themselves. */
final class AppDrain {
    private final InFlight requests;
    private final AppContext context;
    private volatile boolean awaited;

    AppDrain(InFlight requests, AppContext context) {
        this.requests = requests;
        this.context = context;
    }

    void markAwaited() {
        awaited = true;
    }

    /** As {@link RunningApp#drain}. */
    boolean await(Duration limit) throws InterruptedException {
        long grace = Math.min(limit.toNanos(), WebApp.DETACHED_GRACE.toNanos());
        long began = System.nanoTime();
        if (awaited && !requests.awaitAtMost(0, began + grace)) {
            report(requests.expireDetached());
        }
        if (requests.closeWhenIdle(limit.minusNanos(System.nanoTime() - began), this::requestsInExit)) {
            return true;
        }
        if (requests.countDetached() == 0) {
            return false;
        }
        // They have kept their visitors' sessions here, so other requests have come in up to this moment.
        int old = requests.expireOlderThan(grace);
        requests.awaitAtMost(0, System.nanoTime() + grace);
        report(old + requests.expireDetached());
        return requests.awaitAtMost(requestsInExit(), System.nanoTime() + limit.toNanos());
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

    /** The app's requests that have called System.exit, and so never end. */
    private int requestsInExit() {
        return (int) ExitCalls.callers().stream()
                .filter(thread -> Stream.iterate(
                                thread.getContextClassLoader(), Objects::nonNull, ClassLoader::getParent)
                        .anyMatch(context.definition().classLoader()::equals))
                .filter(thread -> Stream.of(thread.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().equals(RequestCycle.class.getName())))
                .count();
    }

    private void report(int ended) {
        if (ended > 0) {
            context.logger().info("Ended {} asynchronous requests, since this version of the app stops", ended);
        }
    }
}
