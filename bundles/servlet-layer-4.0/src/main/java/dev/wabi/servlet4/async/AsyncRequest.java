package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.extension.Injector;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.Dispatch;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.servlet.AsyncContext;
import javax.servlet.ServletException;
import javax.servlet.ServletInputStream;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpSession;
import javax.servlet.http.HttpUpgradeHandler;
import org.jspecify.annotations.Nullable;

/** The methods of a request that deal with asynchronous processing, upgrades and trailers. */
public abstract class AsyncRequest extends Request {
    private final Dispatch firstDispatch;
    private Dispatch lastContainerDispatch;
    private @Nullable AsyncCycle cycle;
    private @Nullable RequestInput input;
    private @Nullable ServletInputStream body;
    private @Nullable HttpUpgradeHandler upgradeHandler;
    private @Nullable ClassLoader upgradeLoader;

    /** Null while only one thread has the request. */
    private @Nullable Object sessionLock;

    // The worker that has called startAsync returns through its forwards, while other threads see no change.
    private @Nullable Thread unwinding;
    private @Nullable Dispatch unwindingAt;

    protected AsyncRequest(
            Response response, RoutingTable table, String contextPath, RequestPath asked, Match<ManagedServlet> match) {
        super(response, table, contextPath, asked, match);
        firstDispatch = super.dispatch();
        lastContainerDispatch = firstDispatch;
    }

    @Override
    public Dispatch dispatch() {
        return isUnwinding() ? requireNonNull(unwindingAt) : super.dispatch();
    }

    @Override
    public void pointTo(Dispatch next) {
        if (isUnwinding()) {
            unwindingAt = next;
            return;
        }
        if (next.type() == DispatcherType.ASYNC || next.type() == DispatcherType.ERROR) {
            lastContainerDispatch = next;
        }
        super.pointTo(next);
    }

    @Override
    public boolean outlivesDispatch() {
        return isAsyncStarted();
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        Object lock = sessionLock;
        if (lock == null) {
            return super.getSession(create);
        }
        synchronized (lock) {
            return super.getSession(create);
        }
    }

    @Override
    public HttpSession getSession() {
        return requireNonNull(getSession(true));
    }

    @Override
    public ServletInputStream getInputStream() {
        // A request that is replayed after a login has another body.
        ServletInputStream present = super.getInputStream();
        if (input == null || present != body) {
            body = present;
            input = new RequestInput(present, bodyLength(), response().exchange(), cycle()::startedRunner);
        }
        return input;
    }

    @Override
    public boolean isAsyncSupported() {
        return dispatch().asyncSupport().obstacle() == null;
    }

    @Override
    public boolean isAsyncStarted() {
        AsyncProcessing async = cycle().async();
        return async != null && async.state.isStarted();
    }

    @Override
    public AsyncContext startAsync() {
        return start(this, response(), false);
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        return start(request, response, true);
    }

    private AsyncContext start(ServletRequest request, ServletResponse response, boolean supplied) {
        String obstacle = dispatch().asyncSupport().obstacle();
        if (obstacle != null) {
            throw new IllegalStateException("Cannot call startAsync: the request is inside the filter or servlet "
                    + obstacle + ", which is not declared async-supported");
        }
        if (response().isClosed()) {
            throw new IllegalStateException("Cannot call startAsync: the response is closed");
        }
        RequestAsyncContext context = cycle().makeAsync().context();
        context.startCycle(request, response, supplied);
        return context;
    }

    @Override
    public AsyncContext getAsyncContext() {
        AsyncProcessing async = cycle().async();
        if (async == null || !async.state.isStarted()) {
            throw new IllegalStateException("The request is not in asynchronous mode");
        }
        return async.context();
    }

    @Override
    public <T extends HttpUpgradeHandler> T upgrade(Class<T> handlerClass) throws ServletException {
        if (isHttp2()) {
            throw new UnsupportedOperationException("A request over HTTP/2 cannot be upgraded");
        }
        if (response().isCommitted()) {
            throw new IllegalStateException("Cannot upgrade: the response is committed");
        }
        cycle().checkRoomToDetach();
        T handler = instantiate(handlerClass);
        upgradeHandler = handler;
        upgradeLoader = Thread.currentThread().getContextClassLoader();
        cycle().response().prepareSwitch();
        return handler;
    }

    @Override
    public boolean isTrailerFieldsReady() {
        Exchange exchange = response().exchange();
        return (!isHttp2() && exchange.header("Transfer-Encoding") == null) || exchange.trailers() != null;
    }

    @Override
    public Map<String, String> getTrailerFields() {
        if (!isTrailerFieldsReady()) {
            throw new IllegalStateException("The trailer fields follow the body, which has not been read to its end");
        }
        Map<String, String> fields = new LinkedHashMap<>();
        for (Header field : Objects.requireNonNullElse(response().exchange().trailers(), List.<Header>of())) {
            fields.merge(field.name().toLowerCase(Locale.ROOT), field.value(), (first, next) -> first + "," + next);
        }
        return fields;
    }

    final void joinCycle(AsyncCycle own) {
        cycle = own;
    }

    final void makeThreadSafe() {
        sessionLock = new Object();
        makeAttributesThreadSafe();
    }

    final void whileSessionIsLocked(Runnable work) {
        synchronized (sessionLock == null ? work : sessionLock) {
            work.run();
        }
    }

    /** A failure is remembered by the session's store, and fails the response at its end. */
    final void detachSession() {
        try {
            whileSessionIsLocked(() -> {
                response().session().detach();
                response().session().save();
            });
        } catch (SessionUnavailableException unsaved) {
            context().logger().debug("The session of a waiting request could not be stored", unsaved);
        }
    }

    final Dispatch firstDispatch() {
        return firstDispatch;
    }

    final Dispatch lastContainerDispatch() {
        return lastContainerDispatch;
    }

    final void beginUnwinding(Dispatch shownToOthers) {
        unwindingAt = dispatch();
        unwinding = Thread.currentThread();
        super.pointTo(shownToOthers);
    }

    final void endUnwinding() {
        unwinding = null;
    }

    final @Nullable HttpUpgradeHandler upgradeHandler() {
        return upgradeHandler;
    }

    final @Nullable ClassLoader upgradeLoader() {
        return upgradeLoader;
    }

    final <T> T instantiate(Class<T> type) throws ServletException {
        try {
            Constructor<T> constructor = type.getDeclaredConstructor();
            constructor.trySetAccessible();
            T instance = constructor.newInstance();
            Injector.of(context()).inject(instance);
            return instance;
        } catch (InvocationTargetException thrown) {
            throw new ServletException("The constructor of " + type.getName() + " threw", thrown.getCause());
        } catch (ReflectiveOperationException | LinkageError unsuitable) {
            throw new ServletException("Cannot make an instance of " + type.getName(), unsuitable);
        }
    }

    private boolean isUnwinding() {
        return unwinding != null && unwinding.equals(Thread.currentThread());
    }

    private boolean isHttp2() {
        return getProtocol().equals("HTTP/2.0");
    }

    private AsyncCycle cycle() {
        return requireNonNull(cycle);
    }
}
