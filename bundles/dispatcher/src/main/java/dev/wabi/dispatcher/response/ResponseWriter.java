package dev.wabi.dispatcher.response;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * What getWriter returns. A page is thousands of short texts, and PrintWriter's lock costs more than encoding one. So
 * the thread that made the writer goes past the lock, into a {@link TextBuffer}.
 */
final class ResponseWriter extends PrintWriter {
    private final BodyWriter text;
    private final Thread owner = Thread.currentThread();
    private @Nullable TextBuffer open;

    ResponseWriter(BodyWriter text) {
        super(text);
        this.text = text;
    }

    @Override
    public void write(String written, int offset, int length) {
        if (owner != Thread.currentThread() || out == null) {
            super.write(written, offset, length);
        } else if (open == null || !open.tryAdd(written, offset, length)) {
            synchronized (lock) {
                super.write(written, offset, length);
                open = text.openText();
            }
        }
    }

    /** In one write, so that the line stays whole without the lock. */
    @Override
    public void println(@Nullable String line) {
        write(line + System.lineSeparator());
    }
}
