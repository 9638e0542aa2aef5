package dev.wabi.dispatcher.request;

import java.io.IOException;
import java.io.InputStream;
import javax.servlet.ServletInputStream;

/** A request's body under the type that the Servlet API wants. */
final class BodyStream extends ServletInputStream {
    private final InputStream body;

    BodyStream(InputStream body) {
        this.body = body;
    }

    @Override
    public int read() throws IOException {
        return body.read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        return body.read(buffer, offset, length);
    }

    @Override
    public int available() throws IOException {
        return body.available();
    }
}
