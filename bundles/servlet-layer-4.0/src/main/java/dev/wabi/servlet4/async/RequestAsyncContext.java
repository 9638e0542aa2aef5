package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.dispatcher.dispatch.AppDispatcher;
import dev.wabi.dispatcher.request.Dispatch;
import dev.wabi.dispatcher.request.PathElements;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.AsyncContext;
import javax.servlet.AsyncListener;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** The app's handle on an asynchronous request. It is one object for all of the request's cycles. */
final class RequestAsyncContext implements AsyncContext {
    private static final long DEFAULT_TIMEOUT_MILLIS = 30_000;

    private final AsyncProcessing processing;
    private final AsyncState state;
    private final AsyncRequest own;
    private volatile @Nullable Start start;
    private volatile AsyncListeners listeners;
    private volatile long timeoutMillis = DEFAULT_TIMEOUT_MILLIS;
    private volatile @Nullable Target target;

    /**
     * How the present cycle was started.
     *
     * @param shown what the request looks like while it waits
     * @param base whose parameters and attributes a dispatch to another path adds to
     * @param path where a dispatch without a path leads
     */
    private record Start(
            ServletRequest request, ServletResponse response, Dispatch shown, Dispatch base, String path) {}

    private record Target(AppDispatcher dispatcher, Dispatch base) {}

    RequestAsyncContext(AsyncProcessing processing) {
        this.processing = processing;
        this.state = processing.state;
        this.own = processing.cycle.request();
        this.listeners = new AsyncListeners(this, processing);
    }

    /** @param supplied whether the app has named the request and the response */
    void startCycle(ServletRequest request, ServletResponse response, boolean supplied) {
        Dispatch shown = supplied ? own.dispatch() : own.lastContainerDispatch();
        String path = supplied && request instanceof HttpServletRequest http
                ? pathInApp(http, shown.paths())
                : withoutContextPath(shown.paths().requestUri(), shown.paths().contextPath());
        AsyncListeners earlier = listeners;
        synchronized (state) {
            state.start();
            start = new Start(request, response, shown, supplied ? shown : own.firstDispatch(), path);
            timeoutMillis = DEFAULT_TIMEOUT_MILLIS;
            listeners = new AsyncListeners(this, processing);
        }
        if (state.isWorker()) {
            own.beginUnwinding(shown);
        }
        processing.useLoader(Thread.currentThread().getContextClassLoader());
        earlier.tell(AsyncListener::onStartAsync, null);
    }

    /** An app's wrapper may give a URI that leaves the context path out. */
    private static String pathInApp(HttpServletRequest request, PathElements shown) {
        String uri = request.getRequestURI();
        boolean hasContextPath = uri.equals(shown.requestUri()) || uri.startsWith(request.getContextPath());
        return withoutContextPath(uri, hasContextPath ? request.getContextPath() : "");
    }

    /** By segments, since a client can spell the context path in many ways, and in one URI more than once. */
    private static String withoutContextPath(String uri, String contextPath) {
        long depth = Stream.of(normalized(contextPath).split("/"))
                .filter(RequestAsyncContext::hasName)
                .count();
        Deque<String> segments =
                new ArrayDeque<>(List.of(normalized(uri).substring(1).split("/", -1)));
        while (depth > 0 && !segments.isEmpty()) {
            depth -= hasName(segments.removeFirst()) ? 1 : 0;
        }
        return "/" + String.join("/", segments);
    }

    private static String normalized(String path) {
        String rooted = path.startsWith("/") ? path : "/" + path;
        return requireNonNullElse(RequestPath.normalize(rooted), rooted);
    }

    private static boolean hasName(String segment) {
        return !segment.isEmpty() && !segment.startsWith(";");
    }

    AsyncListeners listeners() {
        return listeners;
    }

    /** On the worker. */
    void runDispatch() throws ServletException, IOException {
        Target chosen = requireNonNull(target);
        own.pointTo(chosen.base());
        if (own.getAttribute(ASYNC_REQUEST_URI) == null) {
            Dispatch first = own.firstDispatch();
            PathElements paths = first.paths();
            own.setAttribute(ASYNC_REQUEST_URI, paths.requestUri());
            own.setAttribute(ASYNC_CONTEXT_PATH, paths.contextPath());
            own.setAttribute(ASYNC_SERVLET_PATH, paths.servletPath());
            own.setAttribute(ASYNC_PATH_INFO, paths.pathInfo());
            own.setAttribute(ASYNC_QUERY_STRING, paths.query());
            own.setAttribute(ASYNC_MAPPING, first.app().context().describeMatch(requireNonNull(paths.match())));
        }
        chosen.dispatcher().async(started().request(), started().response());
    }

    @Override
    public ServletRequest getRequest() {
        state.requireUsable("get the request");
        return started().request();
    }

    @Override
    public ServletResponse getResponse() {
        state.requireUsable("get the response");
        return started().response();
    }

    @Override
    public boolean hasOriginalRequestAndResponse() {
        state.requireNotComplete("ask about the request");
        return own.equals(started().request())
                && own.response().equals(started().response());
    }

    @Override
    public void dispatch() {
        Start cycle = started();
        dispatchTo(cycle.shown().app().context(), cycle.path(), cycle.shown());
    }

    @Override
    public void dispatch(String path) {
        Dispatch shown = started().shown();
        dispatch(shown.app().context(), shown.resolve(path));
    }

    @Override
    public void dispatch(ServletContext context, String path) {
        dispatchTo(context, path, started().base());
    }

    private void dispatchTo(ServletContext context, String path, Dispatch base) {
        if (!(context.getRequestDispatcher(path) instanceof AppDispatcher dispatcher)) {
            throw new UnsupportedOperationException("Cannot dispatch to " + path + ": it leads to no part of an app");
        }
        synchronized (state) {
            state.dispatch();
            target = new Target(dispatcher, base);
        }
    }

    @Override
    public void complete() {
        state.complete();
    }

    @Override
    public void start(Runnable task) {
        requireNonNull(task, "task");
        state.requireOpen("start a task");
        processing.execute(task);
    }

    /** As on Tomcat, and as libraries expect, its events supply the cycle's request and response instead of null. */
    @Override
    public void addListener(AsyncListener listener) {
        addListener(listener, started().request(), started().response());
    }

    @Override
    public void addListener(AsyncListener listener, ServletRequest request, ServletResponse response) {
        requireNonNull(listener, "listener");
        synchronized (state) {
            state.requireStartingDispatch("add a listener");
            listeners.add(listener, request, response);
        }
    }

    @Override
    public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
        state.requireNotComplete("create a listener");
        return own.instantiate(type);
    }

    @Override
    public void setTimeout(long millis) {
        synchronized (state) {
            state.requireStartingDispatch("set the timeout");
            timeoutMillis = millis;
        }
    }

    @Override
    public long getTimeout() {
        return timeoutMillis;
    }

    private Start started() {
        return requireNonNull(start);
    }
}
