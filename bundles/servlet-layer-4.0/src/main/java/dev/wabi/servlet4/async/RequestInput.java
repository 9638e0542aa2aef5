package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.Exchange;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import javax.servlet.ReadListener;
import javax.servlet.ServletInputStream;
import org.jspecify.annotations.Nullable;

/** The core's stream of a request's body, with the methods that Servlet 3.1 adds. */
public final class RequestInput extends ServletInputStream {
    private final InputStream body;
    private final Exchange exchange;
    private final Supplier<StepRunner> runners;
    private long left;
    private boolean endTold;
    private volatile @Nullable Listening listening;

    private record Listening(ReadListener listener, Readiness readiness, AsyncState state) {}

    /**
     * @param length -1 if it is unknown
     * @param runners throws if the request may not have a listener
     */
    RequestInput(InputStream body, long length, Exchange exchange, Supplier<StepRunner> runners) {
        this.body = body;
        this.left = length < 0 ? Long.MAX_VALUE : length;
        this.exchange = exchange;
        this.runners = runners;
    }

    @Override
    public int read() throws IOException {
        checkReady();
        int value = body.read();
        took(value < 0 ? -1 : 1);
        return value;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        checkReady();
        int count = body.read(buffer, offset, length);
        took(count);
        return count;
    }

    @Override
    public int available() throws IOException {
        return body.available();
    }

    @Override
    public boolean isFinished() {
        try {
            // A replayed body is not the exchange's, and one that was parsed as a form has not passed here.
            return left <= 0 || (exchange.trailers() != null && body.available() == 0);
        } catch (IOException broken) {
            return false;
        }
    }

    /** Without a listener a read may always be tried, and blocks. */
    @Override
    public boolean isReady() {
        Listening present = listening;
        if (present == null) {
            return true;
        }
        boolean ready = !isFinished() && present.readiness().isReady();
        return !signalIfFinished(present) && ready;
    }

    @Override
    public void setReadListener(ReadListener listener) {
        requireNonNull(listener, "listener");
        if (listening != null) {
            throw new IllegalStateException("The stream has a ReadListener already");
        }
        StepRunner runner = runners.get();
        Continuation continuation = runner.continuation;
        endTold = false;
        listening = new Listening(listener, new Readiness(runner.state, continuation::isReadable), runner.state);
        runner.listenTo(this);
    }

    /** On the worker. */
    void callListener() throws IOException {
        Listening present = listening;
        if (present == null) {
            return;
        }
        if (present.readiness().takeTurn() && !isFinished()) {
            present.listener().onDataAvailable();
        }
        if (!endTold && isFinished() && present.state().isOpen()) {
            endTold = true;
            present.listener().onAllDataRead();
        }
    }

    /** Whether a blocking read has met the end. */
    boolean hasReturnedEnd() {
        return left <= 0 && listening == null;
    }

    boolean hasToldEnd() {
        return endTold;
    }

    @Nullable
    ReadListener dropListener() {
        Listening present = listening;
        listening = null;
        return present == null ? null : present.listener();
    }

    private void checkReady() {
        if (listening != null && !isReady() && !isFinished()) {
            throw new IllegalStateException("Cannot read without blocking while isReady is false");
        }
    }

    private void took(int count) {
        left = count < 0 ? 0 : left - count;
        Listening present = listening;
        if (present != null) {
            signalIfFinished(present);
        }
    }

    /** The end may be reached on a thread of the app, and it is a worker that tells the listener. */
    private boolean signalIfFinished(Listening present) {
        boolean finished = isFinished();
        if (finished && !endTold) {
            present.state().signalTransfer();
        }
        return finished;
    }
}
