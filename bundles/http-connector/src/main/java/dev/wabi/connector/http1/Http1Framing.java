package dev.wabi.connector.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.exchange.BodySlice;
import dev.wabi.connector.exchange.HeaderRules;
import dev.wabi.connector.exchange.RequestBody;
import dev.wabi.connector.exchange.ResponseFraming;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Frames one response (RFC 9112 6), and decides whether the connection outlives it. */
final class Http1Framing implements ResponseFraming {
    private static final byte[] CONTINUE = HeadEncoder.ascii("HTTP/1.1 100 Continue\r\n\r\n");
    private static final byte[] LAST_CHUNK = HeadEncoder.ascii("0\r\n\r\n");
    private static final int CRLF = '\r' << 8 | '\n';
    private static final int CHUNK_OVERHEAD = 20;
    /** Fits the first window of any client. */
    private static final int SMALL_BODY_BYTES = 8192;

    private final Http1Connection connection;
    private final ByteBufAllocator allocator;
    private final boolean http10;
    private final @Nullable RequestBody body;
    private final boolean clientIsDone;
    private boolean persistent;
    private boolean chunked;
    private boolean endsByClose;
    private boolean needsReset;
    private boolean small;
    private boolean switched;

    Http1Framing(
            Http1Connection connection,
            ByteBufAllocator allocator,
            RequestHead request,
            @Nullable RequestBody body,
            boolean persistent) {
        this.connection = connection;
        this.allocator = allocator;
        this.http10 = request.protocol().equals(RequestHead.HTTP_1_0);
        this.body = body;
        this.clientIsDone = !persistent && body == null;
        this.persistent = persistent;
    }

    @Override
    public Object continueResponse() {
        return Unpooled.wrappedBuffer(CONTINUE);
    }

    @Override
    public Object start(ResponseHead head, long length, boolean bodyless, BodySlice slice) {
        HeadEncoder encoder = new HeadEncoder(head);
        if (switched) {
            encoder.add("Connection", "upgrade");
            return append(slice, encoder.finish(allocator, roomFor(slice)));
        }
        if (length >= 0) {
            encoder.add("Content-Length", Long.toString(length));
        } else if (!bodyless) {
            chunked = !http10;
            endsByClose = http10;
        }
        if (chunked) {
            encoder.add("Transfer-Encoding", "chunked");
        }
        small = slice.last() && slice.length() <= SMALL_BODY_BYTES;
        // After a 1xx as the last word, the client would take the next response for this one's.
        persistent &= !endsByClose
                && !encoder.asksToClose()
                && head.status() >= 200
                && !connection.draining()
                && (body == null || body.canBeSkipped());
        if (!persistent || http10) {
            encoder.add("Connection", persistent ? "keep-alive" : "close");
        }
        return append(slice, encoder.finish(allocator, roomFor(slice)));
    }

    @Override
    public Object more(BodySlice slice) {
        return append(slice, allocator.ioBuffer(roomFor(slice)));
    }

    @Override
    public Object trailers(List<Header> fields) {
        ByteBuf buffer = allocator.ioBuffer().writeByte('0').writeShort(CRLF);
        for (Header field : fields) {
            (field.name() + ": " + field.value()).chars().forEach(c -> buffer.writeByte(HeaderRules.encode((char) c)));
            buffer.writeShort(CRLF);
        }
        return buffer.writeShort(CRLF);
    }

    @Override
    public RequestBody switchProtocols() {
        switched = true;
        persistent = false;
        return connection.switchProtocols();
    }

    private int roomFor(BodySlice slice) {
        return slice.length() + (chunked ? CHUNK_OVERHEAD : 0);
    }

    private ByteBuf append(BodySlice slice, ByteBuf buffer) {
        if (!chunked) {
            return slice.appendTo(buffer);
        }
        if (slice.length() > 0) {
            buffer.writeCharSequence(Integer.toHexString(slice.length()), ISO_8859_1);
            slice.appendTo(buffer.writeShort(CRLF)).writeShort(CRLF);
        }
        return slice.last() ? buffer.writeBytes(LAST_CHUNK) : buffer;
    }

    @Override
    public Object abort() {
        persistent = false;
        needsReset = endsByClose;
        return Unpooled.EMPTY_BUFFER;
    }

    @Override
    public boolean carriesFiles() {
        return connection.isPlain();
    }

    @Override
    public boolean deliverAtOnce(Object message) {
        return persistent && message instanceof ByteBuf bytes && connection.tryWrite(bytes);
    }

    @Override
    public void delivered(boolean whole) {
        if (!whole || needsReset) {
            connection.reset();
        } else if (!persistent && small) {
            connection.closeAfterSmallResponse(clientIsDone);
        } else if (!persistent) {
            connection.closeAfterResponse();
        }
    }

    @Override
    public void finished() {
        connection.exchangeFinished();
    }
}
