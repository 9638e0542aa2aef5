package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.DataInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** HTTP/2 by prior knowledge, frame by frame. It never acknowledges settings and opens no window. */
final class RawHttp2 implements AutoCloseable {
    static final int DATA = 0;
    static final int HEADERS = 1;
    static final int RST_STREAM = 3;
    static final int GOAWAY = 7;

    private static final int SETTINGS = 4;
    private static final int END_STREAM = 1;
    private static final int END_HEADERS = 4;

    private final RawClient client;

    RawHttp2(Wabi server) {
        client = server.connect().send("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + frame(SETTINGS, 0, 0, ""));
    }

    /** @param fields names and values in turn, each shorter than 127 bytes */
    static String request(int stream, String method, String path, boolean ends, String... fields) {
        List<String> all =
                new ArrayList<>(List.of(":method", method, ":scheme", "http", ":authority", "h", ":path", path));
        all.addAll(List.of(fields));
        StringBuilder block = new StringBuilder();
        for (int i = 0; i < all.size(); i++) {
            block.append(i % 2 == 0 ? "\0" : "")
                    .append((char) all.get(i).length())
                    .append(all.get(i));
        }
        return frame(HEADERS, END_HEADERS | (ends ? END_STREAM : 0), stream, block.toString());
    }

    static String data(int stream, String content, boolean ends) {
        return frame(DATA, ends ? END_STREAM : 0, stream, content);
    }

    static String cancel(int stream) {
        return frame(RST_STREAM, 0, stream, "\0\0\0\10");
    }

    RawHttp2 send(String frames) {
        client.send(frames);
        return this;
    }

    /** Skips to the next frame of a type on a stream, and returns its payload. */
    ByteBuffer next(int type, int stream) {
        DataInputStream in = new DataInputStream(client.input());
        return Unchecked.get(() -> {
            while (true) {
                int lengthAndType = in.readInt();
                in.readByte();
                int id = in.readInt();
                byte[] payload = in.readNBytes(lengthAndType >>> 8);
                if ((lengthAndType & 0xff) == type && id == stream) {
                    return ByteBuffer.wrap(payload);
                }
            }
        });
    }

    String nextData(int stream) {
        return ISO_8859_1.decode(next(DATA, stream)).toString();
    }

    int resetCode(int stream) {
        return next(RST_STREAM, stream).getInt();
    }

    int goAwayCode() {
        return next(GOAWAY, 0).getInt(4);
    }

    @Override
    public void close() {
        client.close();
    }

    private static String frame(int type, int flags, int stream, String payload) {
        ByteBuffer head = ByteBuffer.allocate(9)
                .putInt(payload.length() << 8 | type)
                .put((byte) flags)
                .putInt(stream);
        return new String(head.array(), ISO_8859_1) + payload;
    }
}
