package dev.wabi.connector.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.exchange.HeaderRules;
import dev.wabi.connector.request.HeaderLists;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.http.HttpResponseStatus;

/** Writes the head of a response into an array, so that it reaches the socket's buffer in one copy. */
final class HeadEncoder {
    private static final byte[] CRLF = ascii("\r\n");
    private static final byte[] COLON = ascii(": ");
    private static final byte[] OK = statusLine(200);
    /** Room for the status line and the headers that the connector adds. */
    private static final int OWN_BYTES = 192;

    private final byte[] bytes;
    private int size;
    private boolean asksToClose;

    HeadEncoder(ResponseHead head) {
        int room = OWN_BYTES;
        for (Header header : head.headers()) {
            room += header.name().length() + header.value().length() + 4;
        }
        bytes = new byte[room];
        append(head.status() == 200 ? OK : statusLine(head.status()));
        boolean dated = false;
        for (Header header : head.headers()) {
            if (HeaderRules.passes(header.name())) {
                dated |= header.name().equalsIgnoreCase("Date");
                add(header.name(), header.value());
            } else if (header.name().equalsIgnoreCase("Connection")) {
                asksToClose |= HeaderLists.split(header.value(), ',').stream().anyMatch("close"::equalsIgnoreCase);
            }
        }
        if (!dated) {
            add("Date", HeaderRules.date());
        }
    }

    boolean asksToClose() {
        return asksToClose;
    }

    void add(String name, String value) {
        append(name);
        append(COLON);
        append(value);
        append(CRLF);
    }

    /** The whole head, in a buffer with room for what follows it. */
    ByteBuf finish(ByteBufAllocator allocator, int moreBytes) {
        append(CRLF);
        return allocator.ioBuffer(size + moreBytes).writeBytes(bytes, 0, size);
    }

    private void append(String text) {
        for (int i = 0; i < text.length(); i++) {
            bytes[size + i] = HeaderRules.encode(text.charAt(i));
        }
        size += text.length();
    }

    private void append(byte[] part) {
        System.arraycopy(part, 0, bytes, size, part.length);
        size += part.length;
    }

    private static byte[] statusLine(int status) {
        return ascii("HTTP/1.1 " + HttpResponseStatus.valueOf(status) + "\r\n");
    }

    static byte[] ascii(String text) {
        return text.getBytes(ISO_8859_1);
    }
}
