package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import javax.servlet.ReadListener;
import javax.servlet.ServletInputStream;

/** The core's stream of a request's body, with the methods that Servlet 3.1 adds. */
public final class RequestInput extends ServletInputStream {
    private final InputStream body;
    private long left;

    /** @param length -1 if it is unknown */
    RequestInput(InputStream body, long length) {
        this.body = body;
        this.left = length < 0 ? Long.MAX_VALUE : length;
    }

    @Override
    public int read() throws IOException {
        int value = body.read();
        left = value < 0 ? 0 : left - 1;
        return value;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = body.read(buffer, offset, length);
        left = count < 0 ? 0 : left - count;
        return count;
    }

    @Override
    public int available() throws IOException {
        return body.available();
    }

    @Override
    public boolean isFinished() {
        return left <= 0;
    }

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
        requireNonNull(listener, "listener");
        throw new IllegalStateException("The request is neither asynchronous nor upgraded");
    }
}
