package dev.wabi.dispatcher.response;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.CharConversionException;
import java.io.IOException;
import java.nio.charset.Charset;
import javax.servlet.ServletOutputStream;
import org.jspecify.annotations.Nullable;

/** A response's stream whose bytes go straight to the container, past no code of the app. */
public abstract class OwnStream extends ServletOutputStream {
    /**
     * A buffer whose text counts as written to this stream, if there is room for some that has no other effect.
     *
     * @param charset UTF-8 or ISO-8859-1
     */
    public @Nullable TextBuffer openText(Charset charset) {
        return null;
    }

    /** Takes in what the text buffer holds, and leaves that without room. */
    public void closeText() {}

    /** ServletOutputStream's own method goes byte by byte. */
    @Override
    public final void print(@Nullable String text) throws IOException {
        String printed = String.valueOf(text);
        for (int i = 0; i < printed.length(); i++) {
            if (printed.charAt(i) > 0xff) {
                throw new CharConversionException("Not an ISO 8859-1 character: " + printed.charAt(i));
            }
        }
        write(printed.getBytes(ISO_8859_1));
    }
}
