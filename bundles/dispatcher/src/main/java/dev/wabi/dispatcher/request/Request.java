package dev.wabi.dispatcher.request;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.session.WebSession;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.SessionSource;
import dev.wabi.dispatcher.session.SessionTracker;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestWrapper;
import javax.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/** A client's request inside one app: its present dispatch, attributes, session and caller. */
public class Request extends WireRequest implements DispatchedRequest {

    private final SessionTracker session;
    private final Response response;
    private final AppScope ownApp;
    private final String decodedPath;
    private final String askedPath;
    private final String servedPath;
    private final RequestAttributes attributes;
    private Dispatch dispatch;
    private @Nullable EnteredApps enteredApps;
    private @Nullable Supplier<@Nullable Caller> pendingCaller;
    private @Nullable Caller caller;
    private boolean identified;

    /** @param asked the path inside the app, before any welcome file was added */
    public Request(
            Response response, RoutingTable table, String contextPath, RequestPath asked, Match<ManagedServlet> match) {
        super(response.exchange(), response.context().options());
        this.session = response.session();
        this.response = response;
        this.attributes = new RequestAttributes(this, response.context().listeners());
        this.ownApp = new AppScope(response.context(), table, session);
        this.decodedPath = asked.decoded();
        this.askedPath = asked.as(response.context().options().encodedSlash());
        this.servedPath = match.path();
        String uri = exchange().rawPath();
        PathElements paths = PathElements.of(
                uri, RequestPath.spellingOf(contextPath, uri), match, exchange().query());
        this.dispatch = Dispatch.fromClient(
                ownApp, match.servlet(), paths, new Parameters(() -> content().parameters()), attributes);
    }

    /**
     * The container's response to a request; null if the app made the request itself. It is found this way round since
     * a response is not always wrapped by a wrapper, as in HttpServlet's own doHead.
     */
    public static @Nullable Response responseTo(ServletRequest given) {
        ServletRequest request = given;
        while (request instanceof ServletRequestWrapper wrapper) {
            request = wrapper.getRequest();
        }
        return request instanceof Request own ? own.response : null;
    }

    /** Sets the attributes of SRV.9.9.1. They are the container's, so no listener is told. */
    public void prepareErrorPage(Map<String, Object> errorAttributes) {
        attributes.values().putAll(errorAttributes);
        content().forgetRefusal();
    }

    /** The path that the client asked for, inside the app, with every escape decoded. */
    public String decodedPath() {
        return decodedPath;
    }

    public Response response() {
        return response;
    }

    public EnteredApps enteredApps() {
        if (enteredApps == null) {
            enteredApps = new EnteredApps(ownApp);
        }
        return enteredApps;
    }

    /** As {@link Lease#detach}. */
    public void detachFromOtherApps(Runnable expire) {
        if (enteredApps != null) {
            enteredApps.detachAll(expire);
        }
    }

    /** Whether the app goes on with the response after the present dispatch, so that a forward must not close it. */
    public boolean outlivesDispatch() {
        return false;
    }

    /** Call it before a second thread gets the request. */
    protected final void makeAttributesThreadSafe() {
        attributes.makeThreadSafe();
    }

    /** Lets go of what the request holds. Called once, inside the app, when the response has ended. */
    public void release() {
        if (enteredApps != null) {
            enteredApps.leaveAll();
        }
    }

    /** The user's name if it is known already: the access log is no reason to fetch a session. */
    public @Nullable String knownUser() {
        return caller == null ? null : caller.principal().getName();
    }

    @Override
    public Dispatch dispatch() {
        return dispatch;
    }

    @Override
    public void pointTo(Dispatch next) {
        dispatch = next;
    }

    /** The request as guards and login mechanisms see it. */
    public GuardedRequest guarded() {
        return new GuardView(this);
    }

    List<String> paths() {
        if (!askedPath.equals(decodedPath)) {
            // The app may decode what was passed through, so the constraints of that reading hold too.
            return Stream.of(askedPath, servedPath, decodedPath).distinct().toList();
        }
        return askedPath.equals(servedPath) ? List.of(askedPath) : List.of(askedPath, servedPath);
    }

    @Override
    public StringBuffer getRequestURL() {
        return new StringBuffer(exchange().origin().url()).append(getRequestURI());
    }

    @Deprecated
    @Override
    public @Nullable String getRealPath(String path) {
        return context().getRealPath(path);
    }

    @Nullable
    WebSession webSession(boolean create) {
        SessionSource source = requireNonNull(dispatch().app().session());
        WebSession found = source.find();
        if (found != null || !create) {
            return found;
        }
        if (response.isHeadSent() && session.find() == null) {
            throw new IllegalStateException("Cannot create a session: the response is committed");
        }
        return source.create();
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        return webSession(create);
    }

    @Override
    public HttpSession getSession() {
        return requireNonNull(webSession(true));
    }

    /** Gives the present session a new id, and tells the client. */
    protected void renewSessionId() {
        session.changeId();
    }

    @Override
    public @Nullable String getRequestedSessionId() {
        return session.requestedId();
    }

    @Override
    public boolean isRequestedSessionIdValid() {
        return session.requestedIdIsValid();
    }

    @Override
    public boolean isRequestedSessionIdFromCookie() {
        return session.requestedByCookie();
    }

    @Override
    public boolean isRequestedSessionIdFromURL() {
        return session.requestedByUrl();
    }

    @Deprecated
    @Override
    public boolean isRequestedSessionIdFromUrl() {
        return session.requestedByUrl();
    }

    protected final void identify(Supplier<@Nullable Caller> source) {
        pendingCaller = source;
        caller = null;
        identified = true;
    }

    /** Who calls, if no guard has said. Asked at most once, and only if the app wants to know. */
    protected @Nullable Caller unguardedCaller() {
        return null;
    }

    @Override
    public @Nullable String getAuthType() {
        Caller known = caller();
        return known == null ? null : known.authType();
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        Caller known = caller();
        return known == null ? null : known.principal();
    }

    @Override
    public @Nullable String getRemoteUser() {
        Principal user = getUserPrincipal();
        return user == null ? null : user.getName();
    }

    /** The running servlet's role references translate the name first (SRV.12.3). */
    @Override
    public boolean isUserInRole(@Nullable String role) {
        Caller known = caller();
        if (known == null || role == null || role.equals("*")) {
            return false;
        }
        ManagedServlet servlet = dispatch().servlet();
        return known.roles()
                .contains(
                        servlet == null
                                ? role
                                : servlet.definition().roleLinks().getOrDefault(role, role));
    }

    private @Nullable Caller caller() {
        if (!identified) {
            caller = unguardedCaller();
            identified = true;
        }
        if (pendingCaller != null) {
            caller = pendingCaller.get();
            pendingCaller = null;
        }
        return caller;
    }
}
