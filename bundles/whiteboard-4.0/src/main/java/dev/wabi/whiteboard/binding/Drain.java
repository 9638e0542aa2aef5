package dev.wabi.whiteboard.binding;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits for the requests of services that are no longer published. They share one limit. */
final class Drain {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.whiteboard");

    /** The time that a request which was routed to a servlet has to reach it, from where the servlet counts it. */
    private static final Duration ON_THE_WAY = Duration.ofMillis(250);

    private static final Duration POLL = Duration.ofMillis(1);

    private final WhiteboardRouter router;
    private final long beganNanos = System.nanoTime();
    private final long deadlineNanos;

    Drain(WhiteboardRouter router) {
        this.router = router;
        deadlineNanos = beganNanos + router.drainLimit().toNanos();
    }

    void await(Binding binding) {
        ServiceInstance instance = binding.instance();
        ActiveContext context =
                instance instanceof ServiceInstance.OfContext helper ? helper.context() : binding.context();
        // What joins the Http Service, as a preprocessor does, runs in more apps than that context's own.
        RunningApp app = context.service() == null ? null : context.runningApp();
        boolean drained;
        if (instance instanceof ServiceInstance.OfHandler handler) {
            while (System.nanoTime() - beganNanos < ON_THE_WAY.toNanos() && router.hasEarlierRequests(app)) {
                LockSupport.parkNanos(POLL.toNanos());
            }
            drained = handler.requests().drain(deadlineNanos);
        } else {
            drained = context.runningApp() == null
                    || router.drainEarlierRequests(app, Duration.ofNanos(deadlineNanos - System.nanoTime()));
        }
        if (!drained) {
            LOG.warn(
                    "The {} leaves while requests that began with it still run (app.pluginDrainSeconds)",
                    binding.service());
        }
    }
}
