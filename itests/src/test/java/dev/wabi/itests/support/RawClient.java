package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A socket to a port on loopback, for requests that an HTTP client would not send. Text is ISO-8859-1. */
public final class RawClient implements AutoCloseable {
    private final Socket socket;
    private final InputStream in;

    public RawClient(int port) {
        this(Unchecked.get(() -> new Socket("127.0.0.1", port)));
    }

    public RawClient(Socket socket) {
        this.socket = socket;
        Unchecked.run(() -> socket.setSoTimeout((int) Project.PATIENCE.toMillis()));
        in = new BufferedInputStream(Unchecked.get(socket::getInputStream));
    }

    public Socket socket() {
        return socket;
    }

    public InputStream input() {
        return in;
    }

    public RawClient send(String text) {
        return send(text.getBytes(ISO_8859_1));
    }

    public RawClient send(byte[] bytes) {
        Unchecked.run(() -> socket.getOutputStream().write(bytes));
        return this;
    }

    /** Sends the target exactly as it is spelt. */
    public Reply get(String target) {
        return send("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1:" + socket.getPort() + "\r\n\r\n")
                .read();
    }

    /** The next response with its body, however that is framed. */
    public Reply read() {
        Reply head = readHead();
        return new Reply(head.status(), head.headers(), Unchecked.get(() -> body(head)));
    }

    /** The next response up to its body, as for HEAD. */
    public Reply readHead() {
        int status = Integer.parseInt(readLine().split(" ", 3)[1]);
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            String[] parts = line.split(":", 2);
            headers.computeIfAbsent(parts[0], absent -> new ArrayList<>()).add(parts[1].strip());
        }
        return new Reply(status, headers, new byte[0]);
    }

    public String readLine() {
        return Unchecked.get(() -> {
            StringBuilder line = new StringBuilder();
            for (int next = in.read(); next != '\n'; next = in.read()) {
                if (next < 0) {
                    throw new EOFException("The server closed the connection after \"" + line + "\"");
                }
                line.append((char) next);
            }
            return line.toString().stripTrailing();
        });
    }

    /** All that comes until the server closes or resets the connection. */
    public String readToEnd() {
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        return Unchecked.get(() -> {
            try {
                in.transferTo(rest);
            } catch (SocketException reset) {
                // A server that closes with input unread resets the connection.
            }
            return rest.toString(ISO_8859_1);
        });
    }

    private byte[] body(Reply head) throws IOException {
        if (head.status() < 200 || head.status() == 204 || head.status() == 304) {
            return new byte[0];
        }
        if ("chunked".equalsIgnoreCase(head.header("Transfer-Encoding"))) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            for (int size = Integer.parseInt(readLine(), 16); size > 0; size = Integer.parseInt(readLine(), 16)) {
                body.write(exactly(size));
                readLine();
            }
            readLine();
            return body.toByteArray();
        }
        String length = head.header("Content-Length");
        return length == null ? in.readAllBytes() : exactly(Integer.parseInt(length));
    }

    private byte[] exactly(int count) throws IOException {
        byte[] bytes = new byte[count];
        new DataInputStream(in).readFully(bytes);
        return bytes;
    }

    @Override
    public void close() {
        Unchecked.run(socket::close);
    }
}
