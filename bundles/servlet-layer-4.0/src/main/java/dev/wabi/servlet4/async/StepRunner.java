package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Continuation;
import dev.wabi.dispatcher.context.ContextLoader;
import java.io.IOException;
import javax.servlet.ReadListener;
import javax.servlet.WriteListener;
import org.jspecify.annotations.Nullable;

/** Performs the steps that an {@link AsyncState} decides on, on whichever worker has the request. */
abstract class StepRunner {
    final AsyncCycle cycle;
    final Continuation continuation;
    final AsyncState state;

    /** That of the app or the plugin whose callbacks are run. */
    private volatile @Nullable ClassLoader loader;

    private volatile @Nullable RequestInput input;
    private volatile @Nullable ResponseOutput output;

    StepRunner(AsyncCycle cycle, Continuation continuation, Thread worker) {
        this.cycle = cycle;
        this.continuation = continuation;
        this.state = new AsyncState(worker, () -> cycle.executeStep(this::run, continuation::execute));
    }

    abstract void dispatch();

    abstract void notifyTimeout();

    /** The read and write listeners have been told. */
    abstract void notifyError(Throwable cause);

    abstract void showError() throws IOException;

    abstract void complete();

    /** Returns when the request waits or has ended. */
    final void run() {
        AsyncState.Step step;
        do {
            step = state.next();
            try {
                perform(step);
            } catch (Throwable failure) {
                cycle.report(failure);
                if (step == AsyncState.Step.SHOW_ERROR) {
                    cycle.response().abort();
                }
            }
        } while (step != AsyncState.Step.WAIT && step != AsyncState.Step.COMPLETE);
    }

    private void perform(AsyncState.Step step) throws IOException {
        switch (step) {
            case DISPATCH -> dispatch();
            case TRANSFER -> transfer();
            case NOTIFY_TIMEOUT -> notifyTimeout();
            case NOTIFY_ERROR -> {
                Throwable cause = requireNonNull(state.cause());
                notifyStreams(cause);
                notifyError(cause);
            }
            case SHOW_ERROR -> showError();
            case COMPLETE -> complete();
            case WAIT -> {
                try {
                    cycle.detach();
                } finally {
                    state.pause();
                }
            }
        }
    }

    final void useLoader(@Nullable ClassLoader callbacks) {
        loader = callbacks;
    }

    /** Calls the app, and logs and returns what it throws. */
    final @Nullable Throwable call(Callback callback) {
        ClassLoader left = ContextLoader.enter(loader);
        try {
            callback.run();
            return null;
        } catch (Throwable thrown) {
            cycle.report(thrown);
            return thrown;
        } finally {
            ContextLoader.leave(left);
        }
    }

    final void listenTo(RequestInput stream) {
        input = stream;
        state.signalTransfer();
    }

    final void listenTo(ResponseOutput stream) {
        continuation.setBlockingWrites(false);
        output = stream;
        state.signalTransfer();
    }

    /** Calls the read listener, then the write listener. As on Tomcat, only the one that throws hears of that. */
    void transfer() {
        RequestInput reading = input;
        Throwable thrown = reading == null ? null : call(reading::callListener);
        ResponseOutput writing = output;
        if (thrown != null) {
            dropWriteListener();
        } else if (writing != null && state.isOpen()) {
            thrown = call(writing::callListener);
            if (thrown != null) {
                dropReadListener();
            }
        }
        if (thrown != null) {
            state.threw(thrown);
        }
    }

    final void dropStreamListeners() {
        dropReadListener();
        dropWriteListener();
    }

    private void notifyStreams(Throwable cause) {
        ReadListener reader = dropReadListener();
        WriteListener writer = dropWriteListener();
        if (reader != null) {
            call(() -> reader.onError(cause));
        }
        if (writer != null) {
            call(() -> writer.onError(cause));
        }
    }

    private @Nullable ReadListener dropReadListener() {
        RequestInput stream = input;
        input = null;
        return stream == null ? null : stream.dropListener();
    }

    private @Nullable WriteListener dropWriteListener() {
        ResponseOutput stream = output;
        output = null;
        return stream == null ? null : stream.dropListener();
    }

    /** Code of the app. */
    interface Callback {
        void run() throws IOException;
    }
}
