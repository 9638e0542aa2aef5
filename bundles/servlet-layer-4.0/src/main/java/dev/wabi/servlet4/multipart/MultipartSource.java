package dev.wabi.servlet4.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.dispatcher.syntax.MediaType;
import java.io.FilterInputStream;
import java.io.InputStream;
import org.apache.commons.fileupload.UploadContext;
import org.jspecify.annotations.Nullable;

/**
 * A request's body as the parser wants it.
 *
 * @param length -1 if it is unknown
 * @param encoding the request's
 */
public record MultipartSource(
        String contentType, long length, @Nullable String encoding, InputStream body) implements UploadContext {
    /** As on Tomcat, the parts of any multipart type are read as those of a form. */
    @Override
    public String getContentType() {
        return contentType.replaceFirst("^[^;,]*", "multipart/form-data");
    }

    /** For the headers of the parts. Browsers send file names as UTF-8, and do not say so. */
    @Override
    public String getCharacterEncoding() {
        return requireNonNullElse(MediaType.charsetOrNull(encoding), UTF_8).name();
    }

    @Override
    public long contentLength() {
        return length;
    }

    @Override
    @Deprecated
    public int getContentLength() {
        return length > Integer.MAX_VALUE ? -1 : (int) length;
    }

    /** The parser closes it at a limit, but what is left of a body is the connector's to deal with. */
    @Override
    public InputStream getInputStream() {
        return new FilterInputStream(body) {
            @Override
            public void close() {}
        };
    }
}
