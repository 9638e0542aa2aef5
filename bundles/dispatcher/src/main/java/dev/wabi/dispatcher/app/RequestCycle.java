package dev.wabi.dispatcher.app;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.Dispatch;
import dev.wabi.dispatcher.request.Lease;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.RefusedException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * A request's way through an app: listeners, guards, filters and servlet, then the error page if there was an error.
 * A later API may let it go on without its worker, by overriding {@link #proceed}.
 */
public class RequestCycle {
    private final Request request;
    private final Response response;
    private final WebApp app;
    private final AppLease lease;
    private final int share;
    private @Nullable IntConsumer requestDestroyed;
    private List<String> detachedSessionIds = List.of();

    /** A request that has been let into an app. Only the app can make one. */
    public static final class Admitted {
        private final WebApp app;
        private final AppLease lease;
        private final int share;

        Admitted(WebApp app, AppLease lease, int share) {
            this.app = app;
            this.lease = lease;
            this.share = share;
        }
    }

    protected RequestCycle(Request request, Admitted admitted) {
        this.request = request;
        this.response = request.response();
        this.app = admitted.app;
        this.lease = admitted.lease;
        this.share = admitted.share;
    }

    final void run(Match<ManagedServlet> match) throws IOException {
        Throwable thrown = null;
        try {
            requestDestroyed = request.context().listeners().requestInitialized(request);
            serve(match);
        } catch (Throwable failure) {
            thrown = failure;
        }
        try {
            proceed(thrown);
        } finally {
            if (!lease.isDetached()) {
                leave();
            }
        }
    }

    /** What follows the first dispatch. It ends with {@link #finish} or {@link #detach}. */
    protected void proceed(@Nullable Throwable thrown) throws IOException {
        report(thrown);
        answerError(thrown);
        finish();
    }

    /** Logs what the app has thrown, unless it is no fault of the app's. */
    public final void report(@Nullable Throwable thrown) {
        if (thrown != null) {
            app.errors().report(request, thrown);
        }
    }

    /** Shows the page for an exception, or else for the status of a sendError if there was one. */
    public final void answerError(@Nullable Throwable thrown) throws IOException {
        app.errors().answer(request, response, thrown);
    }

    /** Tells the listeners of the end, and sends what is left of the response. */
    public final void finish() throws IOException {
        tellOfEnd();
        String user = request.knownUser();
        if (user != null) {
            response.exchange().label(response.context().definition().contextPath(), user);
        }
        try {
            response.finish();
        } catch (SessionUnavailableException unsaved) {
            // A response must not claim success for a change to the session that was not stored.
            if (response.isHeadSent()) {
                response.abort();
            } else {
                ContainerAnswers.unavailable(response.exchange(), ErrorResponder.NO_SESSION);
            }
        }
        app.answered(response.exchange(), response.status());
    }

    /** @throws RefusedException if the app has as many detached requests as it may */
    public final void checkRoomToDetach() {
        int limit = response.context().options().maxAsync();
        if (!lease.isDetached() && app.countDetached() >= limit) {
            throw new RefusedException(503, "The app has " + limit + " asynchronous requests already (app.maxAsync)");
        }
    }

    /**
     * Called by a worker before it leaves the request unfinished. Whichever worker ends it must {@link #release} it.
     *
     * @param expire as for {@link Lease#detach}
     */
    public final void detach(Runnable expire) {
        if (!lease.isDetached()) {
            detachedSessionIds = response.session().ids();
            app.detachedRequests().addSessionIds(detachedSessionIds);
            lease.detach(expire);
        }
        request.detachFromOtherApps(expire);
    }

    /** Runs the container's next step for this request on a worker, inside the app and within its limit. */
    public final void executeStep(Runnable step, Executor workers) {
        app.detachedRequests().executeStep(() -> runInside(step), workers, share);
    }

    /** As {@link #executeStep}, for a task that the app has handed in. */
    public final void executeAppTask(Runnable task, Executor workers) {
        app.detachedRequests().executeAppTask(() -> runInside(task), workers, share);
    }

    /** Lets go of all but the request's place in its own app, for a connection that outlives its request. */
    public final void leave() {
        try {
            tellOfEnd();
        } finally {
            try {
                request.release();
            } finally {
                if (!detachedSessionIds.isEmpty()) {
                    app.detachedRequests().removeSessionIds(detachedSessionIds);
                    detachedSessionIds = List.of();
                }
                lease.endSession();
            }
        }
    }

    /** The last call for a request that may have been detached. */
    public final void release() {
        try {
            leave();
        } finally {
            if (lease.isDetached()) {
                lease.release();
            }
        }
    }

    private void runInside(Runnable work) {
        ContextLoader.run(app.definition().classLoader(), work);
    }

    private void tellOfEnd() {
        IntConsumer listeners = requestDestroyed;
        requestDestroyed = null;
        if (listeners != null) {
            listeners.accept(response.status());
        }
    }

    private void serve(Match<ManagedServlet> match) throws ServletException, IOException {
        // A welcome file may lie in a hidden folder: there the app chose it, not the client.
        if (HiddenFolders.cover(request.decodedPath())) {
            response.sendError(HttpServletResponse.SC_NOT_FOUND, request.getRequestURI());
            return;
        }
        if (!request.context().options().allowTrace() && request.getMethod().equals("TRACE")) {
            response.setHeader("Allow", ContainerAnswers.METHODS);
            response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED, "TRACE is switched off");
            return;
        }
        for (RequestGuard guard : app.guards()) {
            if (!guard.admit(request.guarded(), response)) {
                return;
            }
        }
        Dispatch first = request.dispatch();
        first.app()
                .table()
                .invoke(DispatcherType.REQUEST, match.path(), match.servlet(), request, response, first.asyncSupport());
    }
}
