package dev.wabi.servlet4.async;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.dispatcher.app.RequestCycle;
import java.io.IOException;
import java.io.OutputStream;
import javax.servlet.http.HttpUpgradeHandler;
import org.jspecify.annotations.Nullable;

/** A request's way through an app where it may go on without its worker: asynchronously, or as another protocol. */
public final class AsyncCycle extends RequestCycle implements Continuation.Listener {
    private final AsyncRequest request;
    private final AsyncResponse response;
    private final Thread firstWorker = Thread.currentThread();
    private volatile @Nullable AsyncProcessing async;
    private volatile @Nullable StepRunner runner;
    private volatile @Nullable ClientException disconnection;
    private volatile boolean expired;
    private @Nullable Continuation continuation;
    private @Nullable Runnable expiry;
    private boolean firstDispatchReturned;

    public AsyncCycle(AsyncRequest request, Admitted admitted) {
        super(request, admitted);
        this.request = request;
        this.response = (AsyncResponse) request.response();
        request.joinCycle(this);
        response.joinCycle(this);
    }

    AsyncRequest request() {
        return request;
    }

    AsyncResponse response() {
        return response;
    }

    /** Null unless startAsync has been called. */
    @Nullable
    AsyncProcessing async() {
        return async;
    }

    /** For startAsync. */
    synchronized AsyncProcessing makeAsync() {
        AsyncProcessing made = async;
        if (made == null) {
            if (firstDispatchReturned) {
                throw new IllegalStateException("Cannot call startAsync: the request is complete");
            }
            checkRoomToDetach();
            response.makeThreadSafe();
            request.makeThreadSafe();
            made = new AsyncProcessing(this, continuation(), firstWorker);
            async = made;
            handOverTo(made);
        }
        return made;
    }

    /** For a stream that is given a listener. */
    StepRunner startedRunner() {
        AsyncProcessing present = async;
        if (present == null || !present.state.isStarted()) {
            throw new IllegalStateException("The request is neither asynchronous nor upgraded");
        }
        return present;
    }

    @Override
    protected void proceed(@Nullable Throwable thrown) throws IOException {
        report(thrown);
        Throwable unanswered = thrown;
        AsyncProcessing started;
        try {
            if (async == null) {
                unanswered = null;
                // The error page may yet call startAsync.
                answerError(thrown);
            }
        } finally {
            started = endFirstDispatch();
            if (started != null) {
                started.dispatchReturned(unanswered);
                started.run();
            }
        }
        if (started == null && request.upgradeHandler() == null) {
            finish();
        } else if (started == null) {
            endRequest();
        }
    }

    private synchronized @Nullable AsyncProcessing endFirstDispatch() {
        firstDispatchReturned = true;
        return async;
    }

    /** Sends the rest of the response, or hands the connection to the app's upgrade handler. */
    void endRequest() {
        HttpUpgradeHandler handler = request.upgradeHandler();
        UpgradedConnection upgraded = null;
        try {
            if (handler != null && response.isSwitchingProtocols()) {
                OutputStream output = continuation().switchProtocols(response.headOfSwitch());
                finish();
                request.whileSessionIsLocked(this::leave);
                upgraded = new UpgradedConnection(this, continuation(), output, handler);
            } else {
                finish();
            }
        } catch (IOException | RuntimeException failure) {
            report(failure);
        } finally {
            response.revoke();
            if (upgraded == null) {
                close();
            }
        }
        if (upgraded != null) {
            handOverTo(upgraded);
            upgraded.open();
        }
    }

    /** The very end. */
    void close() {
        try {
            request.whileSessionIsLocked(this::release);
        } finally {
            if (continuation != null) {
                continuation.end();
            }
        }
    }

    void detach() {
        if (expiry == null) {
            expiry = this::expired;
        }
        detach(expiry);
    }

    @Override
    public void failed(ClientException cause) {
        disconnection = cause;
        StepRunner present = runner;
        if (present != null) {
            present.state.disconnect(cause);
        }
    }

    @Override
    public void expired() {
        expired = true;
        StepRunner present = runner;
        if (present != null) {
            present.state.expire();
        }
    }

    private Continuation continuation() {
        if (continuation == null) {
            continuation = response.exchange().detach(this);
        }
        return continuation;
    }

    /** Each event comes only once, and may have come before there was anyone to take it. */
    private void handOverTo(StepRunner next) {
        runner = next;
        if (expired) {
            expired();
        }
        ClientException gone = disconnection;
        if (gone != null) {
            failed(gone);
        }
    }
}
