package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Continuation;
import dev.wabi.dispatcher.response.OwnStream;
import dev.wabi.dispatcher.response.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.function.Supplier;
import javax.servlet.WriteListener;
import org.jspecify.annotations.Nullable;

/** The core's stream of a response's body, with the methods that Servlet 3.1 adds. */
public final class ResponseOutput extends OwnStream {
    static final String SHUT_OUT =
            "The response is complete, or the container has taken it over after a timeout or error";

    /** A socket's buffer takes about this much, so apps get away with it elsewhere without asking isReady. */
    private static final int UNASKED_BYTES = 2 * 1024 * 1024;

    private final OutputStream body;
    private final Supplier<StepRunner> runners;
    private @Nullable WriteLock lock;
    private boolean heldBack;
    private volatile boolean writeRefused;
    private long writtenUnasked;
    private volatile @Nullable Listening listening;

    private record Listening(WriteListener listener, Readiness readiness) {}

    /** @param runners throws if the response may not have a listener */
    ResponseOutput(OutputStream body, Supplier<StepRunner> runners) {
        this.body = body;
        this.runners = runners;
    }

    @Override
    public @Nullable TextBuffer openText(Charset charset) {
        return lock == null && body instanceof OwnStream own ? own.openText(charset) : null;
    }

    @Override
    public void write(int value) throws IOException {
        if (lock == null) {
            body.write(value);
        } else {
            write(new byte[] {(byte) value}, 0, 1);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        WriteLock held = lock;
        if (held == null) {
            body.write(bytes, offset, length);
            return;
        }
        if (!held.enter()) {
            writeRefused = true;
            throw new IOException(SHUT_OUT);
        }
        try {
            checkReady(length);
            body.write(bytes, offset, length);
        } finally {
            held.leave();
        }
    }

    /** A PrintWriter swallows the failure of a write, so the flush after it is where an app learns of the end. */
    @Override
    public void flush() throws IOException {
        if (writeRefused && !requireNonNull(lock).isAllowed()) {
            throw new IOException(SHUT_OUT);
        }
        send(() -> {
            checkReady(0);
            body.flush();
        });
    }

    @Override
    public void close() throws IOException {
        send(body::close);
    }

    /** A thread that is shut out has nothing left to send, so for it this does nothing. */
    private void send(StepRunner.Callback sending) throws IOException {
        WriteLock held = lock;
        if (heldBack || (held != null && !held.enter())) {
            return;
        }
        try {
            sending.run();
        } finally {
            if (held != null) {
                held.leave();
            }
        }
    }

    /** Without a listener a write may always be tried, and blocks. */
    @Override
    public boolean isReady() {
        Listening present = listening;
        if (present == null) {
            return lock == null || lock.isAllowed();
        }
        writtenUnasked = 0;
        return present.readiness().isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        requireNonNull(listener, "listener");
        if (listening != null) {
            throw new IllegalStateException("The stream has a WriteListener already");
        }
        StepRunner runner = runners.get();
        Continuation continuation = runner.continuation;
        listening = new Listening(listener, new Readiness(runner.state, continuation::isWritable));
        runner.listenTo(this);
    }

    void guardWith(WriteLock guard) {
        lock = guard;
        if (body instanceof OwnStream own) {
            own.closeText();
        }
    }

    /** Makes flush and close do nothing. */
    void holdBack() {
        heldBack = true;
    }

    /** On the worker. */
    void callListener() throws IOException {
        Listening present = listening;
        if (present != null && present.readiness().takeTurn()) {
            writtenUnasked = 0;
            present.listener().onWritePossible();
        }
    }

    boolean isAwaited() {
        Listening present = listening;
        return present != null && present.readiness().isAwaited();
    }

    @Nullable
    WriteListener dropListener() {
        Listening present = listening;
        listening = null;
        return present == null ? null : present.listener();
    }

    private void checkReady(int length) {
        if (listening == null) {
            return;
        }
        if (isAwaited() || (length > 0 && writtenUnasked > UNASKED_BYTES && !isReady())) {
            throw new IllegalStateException("Cannot write without blocking while isReady is false");
        }
        writtenUnasked += length;
    }
}
