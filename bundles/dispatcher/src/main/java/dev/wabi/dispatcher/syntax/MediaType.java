package dev.wabi.dispatcher.syntax;

import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * A Content-Type, with its charset taken out.
 *
 * @param withoutCharset the type and its other parameters, as written
 */
public record MediaType(String withoutCharset, @Nullable String charset) {
    public static MediaType parse(String value) {
        int start = value.indexOf(';');
        while (start >= 0) {
            int end = endOfParameter(value, start + 1);
            int equals = value.indexOf('=', start);
            if (equals >= 0
                    && equals < end
                    && value.substring(start + 1, equals).strip().equalsIgnoreCase("charset")) {
                String charset =
                        value.substring(equals + 1, end).replace("\"", "").strip();
                return new MediaType(
                        (value.substring(0, start) + value.substring(end)).strip(), charset.isEmpty() ? null : charset);
            }
            start = end < value.length() ? end : -1;
        }
        return new MediaType(value, null);
    }

    public boolean isEventStream() {
        return is("text/event-stream");
    }

    /** Whether type and subtype are these, whatever the parameters. */
    public boolean is(String type) {
        int parameters = withoutCharset.indexOf(';');
        return (parameters < 0 ? withoutCharset : withoutCharset.substring(0, parameters))
                .strip()
                .equalsIgnoreCase(type);
    }

    /** Looks a charset up, and fails as the Servlet API wants. */
    public static Charset charsetNamed(String name) throws UnsupportedEncodingException {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new UnsupportedEncodingException(name);
        }
    }

    /** For parameters, whose getters cannot fail: null if there is no name or no such charset. */
    public static @Nullable Charset charsetOrNull(@Nullable String name) {
        try {
            return name == null ? null : charsetNamed(name);
        } catch (UnsupportedEncodingException unknown) {
            return null;
        }
    }

    private static int endOfParameter(String value, int from) {
        boolean quoted = false;
        int at = from;
        while (at < value.length() && (quoted || value.charAt(at) != ';')) {
            quoted ^= value.charAt(at) == '"';
            at += quoted && value.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at, value.length());
    }
}
