package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The bytes of a body that have arrived and not been read. */
final class BodyBuffer {
    /** Smaller slices are copied together. Kept apart, each would cost an object and pin a whole read buffer. */
    private static final int SMALL_BYTES = 4096;

    private final Deque<ByteBuf> slices = new ArrayDeque<>(4);
    private @Nullable ByteBuf collecting;
    private int size;

    int size() {
        return size;
    }

    /** Takes over the buffer. */
    void add(ByteBuf slice) {
        int count = slice.readableBytes();
        size += count;
        if (count >= SMALL_BYTES) {
            slices.add(slice);
            collecting = null;
            return;
        }
        ByteBuf tail = collecting;
        if (tail == null || tail.maxWritableBytes() < count) {
            tail = Unpooled.buffer(count, 2 * SMALL_BYTES);
            slices.add(tail);
            collecting = tail;
        }
        tail.writeBytes(slice);
        slice.release();
    }

    int take(byte[] bytes, int offset, int length) {
        int taken = 0;
        while (taken < length && !slices.isEmpty()) {
            ByteBuf slice = slices.element();
            int count = Math.min(length - taken, slice.readableBytes());
            slice.readBytes(bytes, offset + taken, count);
            taken += count;
            if (!slice.isReadable()) {
                slices.remove().release();
            }
        }
        if (slices.isEmpty()) {
            collecting = null;
        }
        size -= taken;
        return taken;
    }

    void clear() {
        slices.forEach(ByteBuf::release);
        slices.clear();
        collecting = null;
        size = 0;
    }
}
