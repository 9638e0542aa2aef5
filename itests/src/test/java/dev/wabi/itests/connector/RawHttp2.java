package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.DataInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** HTTP/2 frame by frame. It acknowledges nothing and opens no window by itself. */
final class RawHttp2 implements AutoCloseable {
    static final int DATA = 0;
    static final int HEADERS = 1;
    static final int RST_STREAM = 3;
    static final int SETTINGS = 4;
    static final int PING = 6;
    static final int GOAWAY = 7;
    static final int WINDOW_UPDATE = 8;
    static final int END_STREAM = 1;
    static final int ACK = 1;
    static final int MAX_FRAME_BYTES = 16_384;
    static final int INITIAL_WINDOW = 65_535;
    private static final String PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + frame(SETTINGS, 0, 0, "");

    private static final int CONTINUATION = 9;
    private static final int END_HEADERS = 4;
    private static final int HAS_PRIORITY = 32;

    private final RawClient client;

    record Frame(int type, int flags, int stream, ByteBuffer payload) {
        boolean endsStream() {
            return (type == DATA || type == HEADERS) && (flags & END_STREAM) != 0;
        }
    }

    /** By prior knowledge. */
    RawHttp2(Wabi server) {
        this(server.connect());
    }

    RawHttp2(RawClient client) {
        this.client = client.send(PREFACE);
    }

    /** @param fields names and values in turn */
    static String request(int stream, String method, String path, boolean ends, String... fields) {
        String block = block(method, path, fields);
        StringBuilder frames = new StringBuilder();
        for (int at = 0; at < block.length(); at += MAX_FRAME_BYTES) {
            int end = Math.min(block.length(), at + MAX_FRAME_BYTES);
            int flags = (end == block.length() ? END_HEADERS : 0) | (at == 0 && ends ? END_STREAM : 0);
            frames.append(frame(at == 0 ? HEADERS : CONTINUATION, flags, stream, block.substring(at, end)));
        }
        return frames.toString();
    }

    /** A GET that is to get nothing while another stream can be served (RFC 7540 5.3.1). */
    static String dependentRequest(int stream, int parent, String path) {
        return frame(
                HEADERS, END_HEADERS | END_STREAM | HAS_PRIORITY, stream, int32(parent) + "\17" + block("GET", path));
    }

    static String window(int stream, int bytes) {
        return frame(WINDOW_UPDATE, 0, stream, int32(bytes));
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

    Frame read() {
        DataInputStream in = new DataInputStream(client.input());
        return Unchecked.get(() -> {
            int lengthAndType = in.readInt();
            return new Frame(
                    lengthAndType & 0xff,
                    in.readByte(),
                    in.readInt(),
                    ByteBuffer.wrap(in.readNBytes(lengthAndType >>> 8)));
        });
    }

    /** Skips to the next frame of a type on a stream, and returns its payload. */
    ByteBuffer next(int type, int stream) {
        Frame frame = read();
        while (frame.type() != type || frame.stream() != stream) {
            frame = read();
        }
        return frame.payload();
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

    private static String block(String method, String path, String... fields) {
        List<String> all =
                new ArrayList<>(List.of(":method", method, ":scheme", "http", ":authority", "h", ":path", path));
        all.addAll(List.of(fields));
        StringBuilder block = new StringBuilder();
        for (int i = 0; i < all.size(); i++) {
            block.append(i % 2 == 0 ? "\0" : "")
                    .append(length(all.get(i).length()))
                    .append(all.get(i));
        }
        return block.toString();
    }

    /** RFC 7541 5.1. */
    private static String length(int value) {
        StringBuilder bytes = new StringBuilder().append((char) Math.min(value, 127));
        for (int rest = value - 127; rest >= 0; rest = rest < 128 ? -1 : rest >> 7) {
            bytes.append((char) (rest < 128 ? rest : rest % 128 + 128));
        }
        return bytes.toString();
    }

    private static String int32(int value) {
        return new String(ByteBuffer.allocate(4).putInt(value).array(), ISO_8859_1);
    }

    static String frame(int type, int flags, int stream, String payload) {
        ByteBuffer head = ByteBuffer.allocate(9)
                .putInt(payload.length() << 8 | type)
                .put((byte) flags)
                .putInt(stream);
        return new String(head.array(), ISO_8859_1) + payload;
    }
}
