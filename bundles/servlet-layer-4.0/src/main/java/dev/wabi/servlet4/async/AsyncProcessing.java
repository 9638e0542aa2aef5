package dev.wabi.servlet4.async;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.dispatcher.syntax.MediaType;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import javax.servlet.AsyncListener;
import javax.servlet.RequestDispatcher;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** What the container does for a request after startAsync (Servlet 4.0, 2.3.3.3). */
final class AsyncProcessing extends StepRunner {
    private final AsyncRequest request;
    private final AsyncResponse response;
    private final RequestAsyncContext context;
    private @Nullable Runnable cancelTimer;

    AsyncProcessing(AsyncCycle cycle, Continuation continuation, Thread worker) {
        super(cycle, continuation, worker);
        this.request = cycle.request();
        this.response = cycle.response();
        this.context = new RequestAsyncContext(this);
    }

    RequestAsyncContext context() {
        return context;
    }

    /** On the worker, when a dispatch by the container has returned. */
    void dispatchReturned(@Nullable Throwable thrown) {
        request.endUnwinding();
        long number = state.dispatchReturned();
        if (thrown != null) {
            state.threw(thrown);
        }
        if (state.isOpen()) {
            long millis = context.getTimeout();
            if (millis > 0) {
                cancelTimer = continuation.schedule(() -> state.timeOut(number), TimeUnit.MILLISECONDS.toNanos(millis));
            }
            // The wait may be long, and the visitor's next request may go to another node.
            request.detachSession();
        }
    }

    void execute(Runnable task) {
        cycle.executeAppTask(
                () -> {
                    Throwable thrown = call(task::run);
                    if (thrown != null) {
                        state.fail(thrown);
                    }
                },
                continuation::execute);
    }

    @Override
    void dispatch() {
        Throwable thrown = null;
        try {
            endWait();
            response.share();
            continuation.setBlockingWrites(true);
            context.runDispatch();
        } catch (Throwable failure) {
            cycle.report(failure);
            thrown = failure;
        }
        dispatchReturned(thrown);
    }

    @Override
    void notifyTimeout() {
        context.listeners().tell(AsyncListener::onTimeout, null);
    }

    /** A listener that only completes the request must not make a success of it. */
    @Override
    void notifyError(Throwable cause) {
        response.setStatus(
                cause instanceof ClientException client
                        ? client.status()
                        : HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
        call(() -> request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, cause));
        context.listeners().tell(AsyncListener::onError, cause);
    }

    @Override
    void showError() throws IOException {
        takeOver();
        Throwable cause = state.cause();
        if (cause != null) {
            cycle.answerError(cause);
        } else if (state.hasExpired() && isEventStream()) {
            // Its client connects again after a clean end. Any other body would pass for whole though it is not.
            response.seal();
        } else if (response.isClosed() && !response.isHeadSent()) {
            // The app has given its answer by sendRedirect or sendError, and has only failed to complete.
            cycle.answerError(null);
        } else if (response.isHeadSent()) {
            response.abort();
        } else if (state.hasExpired()) {
            answer(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
        } else {
            answer(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
        }
    }

    @Override
    void complete() {
        try {
            takeOver();
            cycle.answerError(null);
        } catch (IOException | RuntimeException failure) {
            cycle.report(failure);
        } finally {
            try {
                context.listeners().tell(AsyncListener::onComplete, null);
            } finally {
                state.completed();
                cycle.endRequest();
            }
        }
    }

    private void answer(int status) throws IOException {
        response.reopen(status);
        if (status == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            response.setIntHeader("Retry-After", 1);
        }
        response.sendError(status);
        cycle.answerError(null);
    }

    private boolean isEventStream() {
        String type = response.getContentType();
        return type != null && MediaType.parse(type).isEventStream();
    }

    /** From here on the response is this worker's alone, and no slow client holds the worker. */
    private void takeOver() {
        endWait();
        continuation.setBlockingWrites(false);
        response.reserve();
        request.pointTo(request.firstDispatch());
    }

    private void endWait() {
        dropStreamListeners();
        if (cancelTimer != null) {
            cancelTimer.run();
            cancelTimer = null;
        }
    }
}
