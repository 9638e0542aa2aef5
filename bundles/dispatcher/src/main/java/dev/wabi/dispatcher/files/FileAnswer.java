package dev.wabi.dispatcher.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.ByteRange;
import dev.wabi.dispatcher.syntax.MediaType;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Sends one file, whole or in ranges, in whichever way the response still allows. */
record FileAnswer(StaticFile file, @Nullable String type, HttpServletRequest request, HttpServletResponse response) {
    /** Answers a request for the file itself. */
    void negotiate(boolean announceRanges) throws IOException {
        int status = Preconditions.status(request, file);
        if (status == HttpServletResponse.SC_PRECONDITION_FAILED) {
            response.sendError(status);
            return;
        }
        if (announceRanges) {
            response.setHeader("Accept-Ranges", "bytes");
        }
        response.setHeader("ETag", file.etag());
        if (file.modified() != 0) {
            response.setHeader("Last-Modified", file.modifiedText());
        }
        if (status == HttpServletResponse.SC_NOT_MODIFIED) {
            response.setStatus(status);
        } else {
            send(requestedRanges(), false);
        }
    }

    /** Sends the file as an error page. */
    void sendWhole() throws IOException {
        send(null, false);
    }

    void include() throws IOException {
        send(null, true);
    }

    private @Nullable List<ByteRange> requestedRanges() {
        String header = request.getHeader("Range");
        boolean applies =
                header != null && request.getMethod().equals("GET") && Preconditions.rangeApplies(request, file);
        return applies ? ByteRange.parse(requireNonNull(header), file.length()) : null;
    }

    private void send(@Nullable List<ByteRange> ranges, boolean included) throws IOException {
        if (type != null && response.getContentType() == null) {
            response.setContentType(type);
        }
        OutputStream out;
        try {
            out = response.getOutputStream();
        } catch (IllegalStateException writerTaken) {
            sendAsText();
            return;
        }
        Response own = Request.responseTo(request);
        if (included || (own != null && own.hasContent())) {
            file.content().copy(0, file.length(), out);
        } else if (ranges == null) {
            sendPart(0, file.length(), out);
        } else if (ranges.isEmpty()) {
            response.setHeader("Content-Range", "bytes */" + file.length());
            response.sendError(HttpServletResponse.SC_REQUESTED_RANGE_NOT_SATISFIABLE);
        } else if (ranges.size() == 1) {
            response.setStatus(HttpServletResponse.SC_PARTIAL_CONTENT);
            response.setHeader("Content-Range", ranges.get(0).contentRange(file.length()));
            sendPart(ranges.get(0).first(), ranges.get(0).length(), out);
        } else {
            sendMultipart(ranges, out);
        }
    }

    private void sendPart(long offset, long length, OutputStream out) throws IOException {
        if (length <= Integer.MAX_VALUE) {
            response.setContentLength((int) length);
        } else {
            response.setHeader("Content-Length", Long.toString(length));
        }
        // A filter that wraps the response must see the bytes.
        if (response instanceof Response own
                && !own.isCommitted()
                && file.content() instanceof StaticFile.OnDisk onDisk) {
            own.sendFile(onDisk.file(), offset, length);
        } else {
            file.content().copy(offset, length, out);
        }
    }

    private void sendMultipart(List<ByteRange> ranges, OutputStream out) throws IOException {
        String boundary = UUID.randomUUID().toString();
        String partType =
                response.getContentType() == null ? "" : "Content-Type: " + response.getContentType() + "\r\n";
        response.setStatus(HttpServletResponse.SC_PARTIAL_CONTENT);
        response.setContentType("multipart/byteranges; boundary=" + boundary);
        for (ByteRange range : ranges) {
            String head = "--" + boundary + "\r\n" + partType + "Content-Range: " + range.contentRange(file.length())
                    + "\r\n\r\n";
            out.write(head.getBytes(ISO_8859_1));
            file.content().copy(range.first(), range.length(), out);
            out.write("\r\n".getBytes(ISO_8859_1));
        }
        out.write(("--" + boundary + "--\r\n").getBytes(ISO_8859_1));
    }

    /** Read in the writer's own charset, the file's bytes come out as they went in. */
    private void sendAsText() throws IOException {
        Charset charset =
                Objects.requireNonNullElse(MediaType.charsetOrNull(response.getCharacterEncoding()), ISO_8859_1);
        try (Reader text = new InputStreamReader(file.content().open(), charset)) {
            text.transferTo(response.getWriter());
        }
    }
}
