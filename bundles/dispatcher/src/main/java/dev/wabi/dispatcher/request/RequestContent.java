package dev.wabi.dispatcher.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.syntax.FormParser;
import dev.wabi.dispatcher.syntax.MediaType;
import dev.wabi.dispatcher.syntax.RefusedException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.UnsupportedEncodingException;
import java.util.Map;
import java.util.Objects;
import javax.servlet.ServletInputStream;
import org.jspecify.annotations.Nullable;

/** The three ways to read a request, of which the first taken gets the body: stream, reader, parameters (SRV.4.1.1). */
final class RequestContent {
    private static final String FORM = "application/x-www-form-urlencoded";

    private final WireRequest request;
    private final Message message;
    private final @Nullable String query;
    private final AppOptions options;
    private @Nullable String encoding;
    private @Nullable ServletInputStream stream;
    private @Nullable BufferedReader reader;
    private @Nullable Map<String, String[]> parameters;
    private @Nullable RuntimeException refusal;

    RequestContent(WireRequest request, Message message, @Nullable String query, AppOptions options) {
        this.request = request;
        this.message = message;
        this.query = query;
        this.options = options;
    }

    @Nullable
    String encoding() {
        if (encoding != null) {
            return encoding;
        }
        MediaType type = type();
        return type == null || type.charset() == null ? options.requestEncoding() : type.charset();
    }

    boolean isTaken() {
        return stream != null || reader != null;
    }

    void setEncoding(@Nullable String name) throws UnsupportedEncodingException {
        if (reader == null) {
            if (name != null) {
                MediaType.charsetNamed(name);
            }
            encoding = name;
        }
    }

    ServletInputStream stream() {
        if (reader != null) {
            throw new IllegalStateException("getReader() has been called for this request");
        }
        if (stream == null) {
            stream = new BodyStream(message.body());
        }
        return stream;
    }

    BufferedReader reader() throws UnsupportedEncodingException {
        if (stream != null) {
            throw new IllegalStateException("getInputStream() has been called for this request");
        }
        if (reader == null) {
            String name = encoding();
            reader = new BufferedReader(new InputStreamReader(
                    new BodyStream(message.body()), name == null ? ISO_8859_1 : MediaType.charsetNamed(name)));
        }
        return reader;
    }

    /** A refusal is thrown at every call, so that an app which catches it does not go on with half a form. */
    Map<String, String[]> parameters() {
        if (parameters != null) {
            return parameters;
        }
        if (refusal != null) {
            throw refusal;
        }
        try {
            parameters = parse();
            return parameters;
        } catch (RefusedException | UncheckedIOException failure) {
            refusal = failure;
            throw failure;
        }
    }

    /** Lets an error page run for a request whose parameters were refused. */
    void forgetRefusal() {
        if (refusal != null) {
            parameters = Map.of();
        }
    }

    private Map<String, String[]> parse() {
        FormParser parser = new FormParser(options.maxParameters());
        if (query != null) {
            parser.addBytes(query, options.queryEncoding());
        }
        MediaType type = isTaken() ? null : type();
        if (type != null && !type.is(FORM)) {
            request.addBodyParameters(type, parser);
        } else if (type != null && message.method().equals("POST")) {
            parser.addBytes(readForm(), Objects.requireNonNullElse(MediaType.charsetOrNull(encoding()), ISO_8859_1));
        }
        return parser.toMap();
    }

    private String readForm() {
        int limit = options.maxFormBytes();
        try {
            if (message.contentLength() <= limit) {
                byte[] form = message.body()
                        .readNBytes(message.contentLength() < 0 ? limit + 1 : (int) message.contentLength());
                if (form.length <= limit) {
                    return new String(form, ISO_8859_1);
                }
            }
        } catch (IOException broken) {
            throw new UncheckedIOException(broken);
        }
        throw new RefusedException(413, "The form is larger than " + limit + " bytes");
    }

    private @Nullable MediaType type() {
        String header = message.header("Content-Type");
        return header == null ? null : MediaType.parse(header);
    }
}
