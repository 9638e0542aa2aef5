package dev.wabi.servlet4.async;

import dev.wabi.api.extension.Injector;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.Exchange;
import java.io.IOException;
import java.io.OutputStream;
import javax.servlet.ServletInputStream;
import javax.servlet.ServletOutputStream;
import javax.servlet.http.HttpUpgradeHandler;
import javax.servlet.http.WebConnection;

/** A connection that an app's handler has taken over (Servlet 4.0, 2.3.3.5). It counts as a request until it closes. */
final class UpgradedConnection extends StepRunner implements WebConnection {
    private final HttpUpgradeHandler handler;
    private final OutputStream wire;
    private final WriteLock lock = new WriteLock();
    private final RequestInput input;
    private final ResponseOutput output;

    UpgradedConnection(AsyncCycle cycle, Continuation continuation, OutputStream wire, HttpUpgradeHandler handler) {
        super(cycle, continuation, Thread.currentThread());
        this.handler = handler;
        this.wire = wire;
        Exchange exchange = cycle.response().exchange();
        this.input = new RequestInput(exchange.body(), -1, exchange, () -> this);
        this.output = new ResponseOutput(new ClosingStream(), () -> this);
        output.guardWith(lock);
    }

    /** Calls the handler's init, and returns when the connection waits or has closed. */
    void open() {
        useLoader(cycle.request().upgradeLoader());
        continuation.setBlockingWrites(true);
        state.start();
        Throwable thrown = call(() -> handler.init(this));
        state.dispatchReturned();
        if (thrown != null) {
            state.threw(thrown);
        } else if (input.hasReturnedEnd()) {
            close();
        }
        run();
    }

    @Override
    public ServletInputStream getInputStream() {
        return input;
    }

    @Override
    public ServletOutputStream getOutputStream() {
        return output;
    }

    @Override
    public void close() {
        state.tryComplete();
    }

    /** Once the client has ended its side and the handler has nothing more to write, nothing can happen any more. */
    @Override
    void transfer() {
        super.transfer();
        if (input.hasToldEnd() && !output.isAwaited()) {
            close();
        }
    }

    @Override
    void dispatch() {
        throw new IllegalStateException("An upgraded connection has no dispatches");
    }

    @Override
    void notifyTimeout() {
        close();
    }

    @Override
    void notifyError(Throwable cause) {
        close();
    }

    @Override
    void showError() {
        // HTTP is over, so there is no way to show one.
    }

    @Override
    void complete() {
        try {
            dropStreamListeners();
            continuation.setBlockingWrites(false);
            lock.reserve();
            call(handler::destroy);
            Injector.of(cycle.response().context()).release(handler);
            lock.revoke();
            wire.close();
        } catch (IOException failure) {
            cycle.report(failure);
        } finally {
            state.completed();
            cycle.close();
        }
    }

    /** To close the output is to close the connection. */
    private final class ClosingStream extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            wire.write(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            wire.write(bytes, offset, length);
        }

        @Override
        public void flush() throws IOException {
            wire.flush();
        }

        @Override
        public void close() {
            UpgradedConnection.this.close();
        }
    }
}
