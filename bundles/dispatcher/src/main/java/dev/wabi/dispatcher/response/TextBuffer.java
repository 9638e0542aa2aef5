package dev.wabi.dispatcher.response;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Collects texts for UTF-8 or ISO-8859-1, which are encoded much faster together than one by one.
 *
 * <p>One thread opens it and adds to it, the latter without the writer's lock. Any thread may close it and take the text
 * out. A text that is added at that very moment stays for the next time.
 */
public final class TextBuffer {
    static final int MAX_BYTES_PER_CHAR = 3;

    private static final int CHARS = 2048;
    /** From a character beyond ASCII on, so many take the slow way. */
    private static final int MIXED_CHARS = 32;

    final Charset charset;
    private final char[] chars = new char[CHARS];
    private final CharsetEncoder ascii = US_ASCII.newEncoder();
    private final AtomicInteger added = new AtomicInteger();
    private volatile int limit;
    private int taken;

    TextBuffer(Charset charset) {
        this.charset = charset;
    }

    /** Once it is empty: makes room for as much text as is sure to take no more than so many bytes. */
    void open(int bytes) {
        added.setRelease(0);
        taken = 0;
        limit = Math.min(CHARS, bytes / MAX_BYTES_PER_CHAR);
    }

    /** Takes the whole text or nothing, and never the first half of a surrogate pair alone. */
    boolean tryAdd(String text, int offset, int length) {
        int count = added.getPlain();
        int end = offset + length;
        if (length <= 0 || length > limit - count || Character.isHighSurrogate(text.charAt(end - 1))) {
            return false;
        }
        text.getChars(offset, end, chars, count);
        added.setRelease(count + length);
        return true;
    }

    /** Leaves no room, and returns the number of characters that wait to be taken. */
    int close() {
        limit = 0;
        return added.get() - taken;
    }

    /** Encodes so many characters into an array that has room for the worst case. Returns the number of bytes. */
    int take(int count, byte[] target, int offset) {
        CharBuffer in = CharBuffer.wrap(chars, taken, count);
        ByteBuffer out = ByteBuffer.wrap(target).position(offset);
        // The JDK takes many characters at a time only for as long as they are ASCII.
        while (ascii.encode(in, out, false).isError()) {
            int end = Math.min(in.position() + MIXED_CHARS, in.limit());
            if (Character.isHighSurrogate(chars[end - 1])) {
                end--;
            }
            out.put(new String(chars, in.position(), end - in.position()).getBytes(charset));
            in.position(end);
        }
        taken += count;
        return out.position() - offset;
    }
}
