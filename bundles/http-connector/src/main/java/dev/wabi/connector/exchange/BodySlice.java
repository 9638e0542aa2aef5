package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;

/** A part of a response's body, in an array that is only borrowed. */
@SuppressWarnings("ArrayRecordComponent") // A view that spares a copy; it is never compared or kept.
public record BodySlice(byte[] bytes, int offset, int length, boolean last) {
    /** Larger writes are cut up, which bounds the memory that one response holds. */
    static final int MAX_BYTES = 64 * 1024;

    static final BodySlice NONE = new BodySlice(new byte[0], 0, 0, false);
    static final BodySlice END = new BodySlice(new byte[0], 0, 0, true);

    public ByteBuf appendTo(ByteBuf buffer) {
        return buffer.writeBytes(bytes, offset, length);
    }
}
