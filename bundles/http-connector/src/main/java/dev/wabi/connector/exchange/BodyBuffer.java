package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The bytes of a body that have arrived and not been read. */
final class BodyBuffer {
    /** Smaller pieces are copied together. Kept apart, each would cost an object and pin a whole read buffer. */
    private static final int SMALL_BYTES = 4096;

    private final Deque<ByteBuf> pieces = new ArrayDeque<>(4);
    private @Nullable ByteBuf collecting;
    private int size;

    int size() {
        return size;
    }

    /** Takes over the buffer. */
    void add(ByteBuf piece) {
        int count = piece.readableBytes();
        size += count;
        if (count >= SMALL_BYTES) {
            pieces.add(piece);
            collecting = null;
            return;
        }
        ByteBuf tail = collecting;
        if (tail == null || tail.maxWritableBytes() < count) {
            tail = Unpooled.buffer(count, 2 * SMALL_BYTES);
            pieces.add(tail);
            collecting = tail;
        }
        tail.writeBytes(piece);
        piece.release();
    }

    int take(byte[] bytes, int offset, int length) {
        int taken = 0;
        while (taken < length && !pieces.isEmpty()) {
            ByteBuf piece = pieces.element();
            int count = Math.min(length - taken, piece.readableBytes());
            piece.readBytes(bytes, offset + taken, count);
            taken += count;
            if (!piece.isReadable()) {
                pieces.remove().release();
            }
        }
        if (pieces.isEmpty()) {
            collecting = null;
        }
        size -= taken;
        return taken;
    }

    void clear() {
        pieces.forEach(ByteBuf::release);
        pieces.clear();
        collecting = null;
        size = 0;
    }
}
