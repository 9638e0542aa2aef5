package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AnswerObserver;
import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.RecordedGet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.session.IdleSessions;
import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.context.InFlight;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.plugin.Contributions;
import dev.wabi.dispatcher.request.AppScope;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.CrossContextSession;
import dev.wabi.dispatcher.session.SessionTracker;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A started version of an app, and the one way for requests into it. */
public final class WebApp implements RunningApp {
    /** While new requests are held, how long the detached ones may keep them waiting. An event stream would for ever. */
    public static final Duration DETACHED_GRACE = Duration.ofSeconds(2);

    private final AppContext context;
    private final AppParts parts;
    private final Contributions contributions;
    private final SessionManager sessions;
    private final Teardown teardown;
    private final ErrorResponder errors;
    private final ServletObjects objects;
    private final Predicate<String> isSharedSessionId;
    private final InFlight requests = new InFlight();
    private final DetachedRequests detachedRequests = new DetachedRequests();
    private final AppDrain drain;
    private final AtomicBoolean hasRoute = new AtomicBoolean();
    private volatile @Nullable AnswerObserver observer;

    WebApp(
            AppContext context,
            AppParts parts,
            Contributions contributions,
            SessionManager sessions,
            Teardown teardown,
            EngineServices services) {
        this.context = context;
        this.parts = parts;
        this.contributions = contributions;
        this.sessions = sessions;
        this.teardown = teardown;
        this.errors = new ErrorResponder(context, services.dispatchers());
        this.objects = services.objects();
        CrossContext crossContext = services.crossContext();
        this.isSharedSessionId = id -> crossContext.isSharedSessionId(context, id);
        this.drain = new AppDrain(requests, context);
    }

    /** @param usualShare how many requests the app may run at once, unless it has a setting of its own */
    public Admission tryServe(RoutedRequest routed, int usualShare) throws IOException {
        if (!requests.tryEnter(share(usualShare))) {
            return requests.isClosed() ? Admission.GONE : Admission.FULL;
        }
        AppLease lease = new AppLease(context, requests, context.routing().acquire());
        ClassLoader left = ContextLoader.enter(classLoader());
        try {
            return context.routing().isHeld() ? Admission.GONE : serve(routed, lease, share(usualShare));
        } finally {
            ContextLoader.leave(left);
            if (!lease.isDetached()) {
                lease.release();
            }
        }
    }

    /**
     * Lets in a request that another app dispatches here. It counts until it ends, and since it has its worker already,
     * it is not held to this app's share.
     *
     * @return null if this version has stopped, or the request's session is with another
     */
    @Nullable
    AppScope tryEnterFromOtherApp(Request request) {
        if (!requests.tryEnter(Integer.MAX_VALUE)) {
            return null;
        }
        AppLease lease = new AppLease(context, requests, context.routing().acquire());
        Response response = request.response();
        CrossContextSession session = new CrossContextSession(
                response.session(), response.context().definition().classLoader(), sessions, classLoader());
        lease.holdSession(session::end);
        AppScope scope = null;
        try {
            if (session.begin()) {
                scope = new AppScope(context, lease.table(), session);
                request.enteredApps().add(scope, lease);
            }
            return scope;
        } finally {
            if (scope == null) {
                lease.release();
            }
        }
    }

    boolean hasSession(String id) {
        ClassLoader left = ContextLoader.enter(classLoader());
        try {
            SessionAccess access = sessions.access(List.of(id));
            if (access == null) {
                return true;
            }
            try {
                return access.find() != null;
            } finally {
                access.close();
            }
        } finally {
            ContextLoader.leave(left);
        }
    }

    /**
     * Whether any request runs, apart from one that the calling thread serves.
     *
     * @param withDetached whether those count that have given up their worker
     */
    public boolean hasOtherRequests(boolean withDetached) {
        boolean calledByOwn = context.routing().isInUseByThisThread()
                || classLoader().equals(Thread.currentThread().getContextClassLoader());
        return requests.count() - (withDetached ? 0 : requests.countDetached()) > (calledByOwn ? 1 : 0);
    }

    public boolean isFull(int usualShare) {
        return !requests.isClosed() && requests.count() - requests.countDetached() >= share(usualShare);
    }

    /** Whether a detached request has the visitor's session, which will then not leave this version soon. */
    public boolean hasDetachedRequestOf(Exchange exchange) {
        return requests.countDetached() > 0
                && trackSession(exchange).ids().stream().anyMatch(detachedRequests::hasSessionId);
    }

    /** Makes the detached requests time out now. */
    public void expireDetached() {
        requests.expireOlderThan(0);
    }

    /** The path's requests are held until this version has gone. */
    public void markAwaited() {
        drain.markAwaited();
    }

    int countDetached() {
        return requests.countDetached();
    }

    DetachedRequests detachedRequests() {
        return detachedRequests;
    }

    ErrorResponder errors() {
        return errors;
    }

    void answered(Exchange exchange, int status) {
        AnswerObserver listening = observer;
        if (listening != null) {
            listening.answered(exchange, status);
        }
    }

    /** Returns whether this call was the first. */
    public boolean markRouted() {
        return hasRoute.compareAndSet(false, true);
    }

    /** Called before the app serves its path. One that only has aliases must leave the root app's sessions alone. */
    public void takeOverSessions() {
        ContextLoader.run(classLoader(), sessions::takeOver);
    }

    /** Runs an action when the app stops, before anything else is undone. */
    public void whenStopping(Runnable action) {
        teardown.add(action);
    }

    public RoutingTable table() {
        return context.routing().table();
    }

    public Contributions contributions() {
        return contributions;
    }

    public List<RequestGuard> guards() {
        return parts.guards();
    }

    @Override
    public AppDefinition definition() {
        return context.definition();
    }

    @Override
    public AppContext servletContext() {
        return context;
    }

    @Override
    public Map<String, String> failedServlets() {
        return parts.faults().failedAtStart();
    }

    @Override
    public AppDetails details() {
        return parts.describe(table(), contributions, sessions.count(), requests.count());
    }

    @Override
    public IdleSessions idleSessions() {
        return sessions.idleSessions();
    }

    @Override
    public int expireSessions(Duration idle) {
        // Counted as a request, so that the app does not stop under its session listeners.
        if (!requests.tryEnter(Integer.MAX_VALUE)) {
            throw new SessionUnavailableException("This version of the app has stopped", null);
        }
        ClassLoader left = ContextLoader.enter(classLoader());
        try {
            return sessions.expire(idle);
        } finally {
            ContextLoader.leave(left);
            requests.leave();
        }
    }

    @Override
    public int probe(String target) {
        String[] pathAndQuery = target.split("\\?", 2);
        String query = pathAndQuery.length > 1 ? pathAndQuery[1] : null;
        return send(
                ProbeExchange.fromThisMachine(context.getContextPath() + pathAndQuery[0], query),
                RequestPath.parse(pathAndQuery[0]));
    }

    @Override
    public int replay(RecordedGet request) {
        return send(
                request,
                RequestPath.parseWithEncodedSlashes(request.rawPath())
                        .after(definition().contextPath()));
    }

    private int send(RecordedGet request, RequestPath path) {
        String contextPath = definition().contextPath();
        ProbeExchange probe = new ProbeExchange(request);
        try {
            tryServe(new RoutedRequest(probe, contextPath, path), Integer.MAX_VALUE);
            probe.awaitEnd();
        } catch (IOException unfinished) {
            probe.abort();
        }
        return probe.status();
    }

    @Override
    public void observe(AnswerObserver answers) {
        observer = answers;
    }

    @Override
    public boolean drain(Duration limit) throws InterruptedException {
        return drain.await(limit);
    }

    @Override
    public void stop(SessionFate fate) {
        drain.close();
        ContextLoader.run(classLoader(), () -> teardown.run(fate));
    }

    @Override
    public boolean stop(SessionFate fate, Duration appLimit) {
        drain.close();
        TimedCleanup cleanup = new TimedCleanup(context, appLimit);
        ContextLoader.run(classLoader(), () -> teardown.run(fate, cleanup));
        return cleanup.allFinished();
    }

    private ClassLoader classLoader() {
        return context.definition().classLoader();
    }

    private int share(int usualShare) {
        int ownShare = context.options().workers();
        return ownShare > 0 ? ownShare : usualShare;
    }

    private Admission serve(RoutedRequest routed, AppLease lease, int share) throws IOException {
        RoutingTable table = lease.table();
        if (routed.table() != null && routed.table() != table) {
            return Admission.GONE;
        }
        Exchange exchange = routed.exchange();
        exchange.label(routed.contextPath(), null);
        AppOptions options = context.options();
        String path;
        try {
            path = routed.path().as(options.encodedSlash());
        } catch (IllegalArgumentException rejected) {
            ContainerAnswers.error(exchange, 400, rejected.getMessage());
            return Admission.SERVED;
        }
        Match<ManagedServlet> match =
                routed.alias() == null ? table.resolve(path) : table.resolveAlias(routed.alias(), path);
        if (match == null) {
            return Admission.GONE;
        }
        if (table.evadesFilter(match, routed.path())) {
            ContainerAnswers.error(exchange, 400, "The escapes in the path would get round a filter");
            return Admission.SERVED;
        }
        for (RequestGuard guard : guards()) {
            OptionalInt refusal = guard.refusalOf(exchange);
            if (refusal.isPresent()) {
                ContainerAnswers.error(exchange, refusal.getAsInt(), null);
                return Admission.SERVED;
            }
        }
        if (!table.missingPlugins().isEmpty()) {
            ContainerAnswers.unavailable(exchange, "A plugin that this app requires is missing");
            return Admission.SERVED;
        }
        SessionTracker session = trackSession(exchange);
        if (!session.begin()) {
            return Admission.SESSION_ELSEWHERE;
        }
        lease.holdSession(session::end);
        Response response = objects.response(exchange, context, session);
        Request request = objects.request(response, table, routed, match);
        objects.cycle(request, new RequestCycle.Admitted(this, lease, share)).run(match);
        return Admission.SERVED;
    }

    private SessionTracker trackSession(Exchange exchange) {
        return new SessionTracker(exchange, sessions, context.options().tracking(), isSharedSessionId);
    }
}
