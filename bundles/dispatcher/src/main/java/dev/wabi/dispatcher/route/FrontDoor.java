package dev.wabi.dispatcher.route;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.dispatcher.app.Admission;
import dev.wabi.dispatcher.app.ContainerAnswers;
import dev.wabi.dispatcher.app.CrossContext;
import dev.wabi.dispatcher.app.RoutedRequest;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.DispatcherConfig;
import dev.wabi.dispatcher.context.SessionTracking;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Takes each request from the connector to its app, or lets it wait, or turns it away. */
final class FrontDoor {
    private final Routes routes;
    private final Timeouts timeouts;
    private final long holdNanos;
    private final long stallNanos;
    private final int maxWaiting;
    private volatile int share = Integer.MAX_VALUE;

    FrontDoor(Routes routes, DispatcherConfig config, Timeouts timeouts) {
        this.routes = routes;
        this.timeouts = timeouts;
        this.holdNanos = TimeUnit.SECONDS.toNanos(config.holdSeconds());
        this.stallNanos = TimeUnit.MILLISECONDS.toNanos(config.stallMillis());
        this.maxWaiting = config.maxWaiting();
    }

    /** With a third each, two apps can be blocked and the others still answer. */
    void divide(int workers) {
        share = Math.max(1, workers / 3);
    }

    void handle(Exchange exchange) throws IOException {
        if (exchange.rawPath().equals("*") && exchange.method().equals("OPTIONS")) {
            ContainerAnswers.empty(exchange, 200, new Header("Allow", ContainerAnswers.METHODS));
            return;
        }
        RequestPath path;
        try {
            path = RequestPath.parseWithEncodedSlashes(exchange.rawPath());
        } catch (IllegalArgumentException malformed) {
            ContainerAnswers.error(exchange, 400, malformed.getMessage());
            return;
        }
        boolean settled = false;
        while (!settled) {
            settled = route(exchange, path);
        }
    }

    /** Returns false if the routes changed under the request, which must then be routed again. */
    private boolean route(Exchange exchange, RequestPath path) throws IOException {
        boolean complete = routes.isComplete();
        Routes.Found found = routes.find(path.decoded());
        if (found == null && complete) {
            found = routes.findForUnmapped(path.decoded());
        }
        if (found == null) {
            if (!complete || !routes.isComplete()) {
                ContainerAnswers.unavailable(exchange, "The server is starting");
            } else if (path.hasEncodedSlash()) {
                ContainerAnswers.error(exchange, 400, "The path contains an escaped slash");
            } else {
                ContainerAnswers.error(exchange, 404, "No app serves " + path.decoded());
            }
            return true;
        }
        RequestPath inApp;
        try {
            inApp = found.pathInApp(path);
        } catch (IllegalArgumentException ambiguous) {
            ContainerAnswers.error(exchange, 400, ambiguous.getMessage());
            return true;
        }
        WebApp app = found.route() instanceof Route.Serving serving
                ? serving.app()
                : found.route() instanceof Route.Whiteboard whiteboard
                        ? whiteboard.context().app()
                        : null;
        if (app != null) {
            if (inApp.decoded().isEmpty() && !app.table().servesBarePath()) {
                redirectToRoot(exchange, app);
                return true;
            }
            return deliver(new RoutedRequest(exchange, found.contextPath(), inApp, null, found.table()), app, found);
        }
        if (found.route() instanceof Route.Alias alias) {
            return deliver(
                    new RoutedRequest(exchange, found.contextPath(), inApp, alias.stem(), found.table()),
                    alias.app(),
                    found);
        }
        exchange.label(found.contextPath(), null);
        await(
                exchange,
                found,
                found.route() instanceof Route.Held ? holdNanos : 0,
                "The app is not available just now");
        return true;
    }

    private boolean deliver(RoutedRequest routed, WebApp app, Routes.Found found) throws IOException {
        WaitQueue queue = found.route().queue();
        Admission admission = Admission.SERVED;
        try {
            admission = app.tryServe(routed, share);
        } finally {
            if (admission == Admission.SERVED) {
                queue.nextTurn();
            }
        }
        if (admission == Admission.SERVED) {
            return true;
        }
        if (!routes.isCurrent(found)) {
            return false;
        }
        Exchange exchange = routed.exchange();
        exchange.label(found.contextPath(), null);
        switch (admission) {
            case FULL -> {
                await(exchange, found, stallNanos - queue.stalledNanos(System.nanoTime()), "The app is busy");
                // The last request may have left between the attempt and the wait.
                if (!app.isFull(share)) {
                    queue.nextTurn();
                }
            }
            case SESSION_ELSEWHERE -> followSession(routed, found);
            default -> await(exchange, found, holdNanos, "The app is stopping");
        }
        return true;
    }

    /** A session moves when the older version's requests let go of it. A slow or detached one keeps its visitor there. */
    private void followSession(RoutedRequest routed, Routes.Found found) throws IOException {
        boolean waited = System.nanoTime() - routed.exchange().arrivalNanos() > CrossContext.HANDOVER_NANOS;
        if (found.route() instanceof Route.Serving serving) {
            for (WebApp older : serving.older()) {
                if ((waited || older.hasDetachedRequestOf(routed.exchange()))
                        && older.tryServe(routed, share) == Admission.SERVED) {
                    return;
                }
            }
        }
        await(routed.exchange(), found, CrossContext.HANDOVER_POLL_NANOS, "The session is in use");
    }

    /** Waits for up to {@code nanos}, but never past the bound for holding, after which the answer is 503. */
    private void await(Exchange exchange, Routes.Found found, long nanos, String reason) throws IOException {
        long wait = Math.min(nanos, exchange.arrivalNanos() + holdNanos - System.nanoTime());
        WaitQueue queue = found.route().queue();
        if (wait <= 0 || !queue.enter(exchange, wait, maxWaiting, timeouts)) {
            ContainerAnswers.unavailable(exchange, reason);
        } else if (!routes.isCurrent(found)) {
            queue.wakeAll();
        }
    }

    private static void redirectToRoot(Exchange exchange, WebApp app) throws IOException {
        SessionTracking tracking = app.servletContext().options().tracking();
        String id = tracking.idInUrl(exchange.rawPath());
        String session = id == null ? "" : tracking.urlParameter() + id;
        String query = exchange.query() == null ? "" : "?" + exchange.query();
        exchange.label(app.definition().contextPath(), null);
        ContainerAnswers.empty(
                exchange,
                302,
                new Header(
                        "Location",
                        exchange.origin().url() + app.servletContext().getContextPath() + "/" + session + query));
    }
}
