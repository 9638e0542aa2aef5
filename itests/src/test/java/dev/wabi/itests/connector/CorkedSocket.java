package dev.wabi.itests.connector;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;

/** A socket that can collect writes and send them as one, so that several TLS records reach the server together. */
final class CorkedSocket extends Socket {
    private final ByteArrayOutputStream collected = new ByteArrayOutputStream();
    private volatile boolean corked;

    CorkedSocket(int port, int receiveBufferBytes) throws IOException {
        setReceiveBufferSize(receiveBufferBytes);
        setTcpNoDelay(true);
        connect(new InetSocketAddress("127.0.0.1", port));
    }

    void cork() {
        corked = true;
    }

    void uncork() throws IOException {
        corked = false;
        collected.writeTo(super.getOutputStream());
        collected.reset();
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        OutputStream direct = super.getOutputStream();
        return new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                (corked ? collected : direct).write(bytes, offset, length);
            }
        };
    }
}
