package dev.wabi.servlet4.async;

import static java.util.Objects.requireNonNull;

import dev.wabi.dispatcher.response.OwnStream;
import java.io.IOException;
import javax.servlet.ServletOutputStream;
import javax.servlet.WriteListener;
import org.jspecify.annotations.Nullable;

/** The core's stream of a response's body, with the methods that Servlet 3.1 adds. */
public final class ResponseOutput extends ServletOutputStream implements OwnStream {
    private final ServletOutputStream body;

    ResponseOutput(ServletOutputStream body) {
        this.body = body;
    }

    @Override
    public void write(int value) throws IOException {
        body.write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        body.write(bytes, offset, length);
    }

    @Override
    public void print(@Nullable String text) throws IOException {
        body.print(text);
    }

    @Override
    public void flush() throws IOException {
        body.flush();
    }

    @Override
    public void close() throws IOException {
        body.close();
    }

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        requireNonNull(listener, "listener");
        throw new IllegalStateException("The request is neither asynchronous nor upgraded");
    }
}
