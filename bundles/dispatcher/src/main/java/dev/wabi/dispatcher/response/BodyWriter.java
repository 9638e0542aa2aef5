package dev.wabi.dispatcher.response;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;

/** Encodes text straight into the body. It keeps no buffer, so the response's size and resets hold for text too. */
final class BodyWriter extends Writer {
    private final OwnStream body;
    private final Charset charset;

    /** Only for charsets with state, such as UTF-16 with its mark; the common ones take String's much faster way. */
    private final @Nullable CharsetEncoder encoder;

    /** The first half of a surrogate pair whose second has not been written yet. */
    private String pending = "";

    BodyWriter(OwnStream body, Charset charset) {
        this.body = body;
        this.charset = charset;
        this.encoder = charset.equals(UTF_8) || charset.equals(ISO_8859_1)
                ? null
                : charset.newEncoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE);
    }

    /** Starts afresh, after the buffer was reset. */
    void reset() {
        pending = "";
        if (encoder != null) {
            encoder.reset();
        }
    }

    /** As {@link OwnStream#openText}. */
    @Nullable
    TextBuffer openText() {
        return encoder == null && pending.isEmpty() ? body.openText(charset) : null;
    }

    @Override
    public void write(int character) throws IOException {
        if (encoder == null && (char) character < 0x80 && pending.isEmpty()) {
            body.write(character);
        } else {
            encode(String.valueOf((char) character));
        }
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        encode(new String(text, offset, length));
    }

    @Override
    public void write(String text, int offset, int length) throws IOException {
        encode(text.substring(offset, offset + length));
    }

    @Override
    public void flush() throws IOException {
        body.flush();
    }

    @Override
    public void close() throws IOException {
        body.close();
    }

    private void encode(String written) throws IOException {
        String text = pending.isEmpty() ? written : pending + written;
        int end = text.length();
        if (end > 0 && Character.isHighSurrogate(text.charAt(end - 1))) {
            end--;
        }
        pending = text.substring(end);
        if (encoder == null) {
            body.write(text.substring(0, end).getBytes(charset));
            return;
        }
        CharBuffer in = CharBuffer.wrap(text, 0, end);
        ByteBuffer out = ByteBuffer.allocate(Math.min(end, 2048) * 4 + 16);
        boolean more = true;
        while (more) {
            more = encoder.encode(in, out.clear(), false).isOverflow();
            body.write(out.array(), 0, out.position());
        }
    }
}
