package dev.wabi.connector.http2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.exchange.BodySlice;
import dev.wabi.connector.exchange.HeaderRules;
import dev.wabi.connector.exchange.RequestBody;
import dev.wabi.connector.exchange.ResponseFraming;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValidationUtil;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;
import java.util.List;
import java.util.Locale;

/** Frames one response as HEADERS and DATA. */
final class Http2Framing implements ResponseFraming {
    private final Http2StreamHandler request;
    private final ByteBufAllocator allocator;

    Http2Framing(Http2StreamHandler request, ByteBufAllocator allocator) {
        this.request = request;
        this.allocator = allocator;
    }

    @Override
    public Object continueResponse() {
        return new DefaultHttp2HeadersFrame(new DefaultHttp2Headers(false).status("100"));
    }

    @Override
    public Object start(ResponseHead head, long length, boolean bodyless, BodySlice slice) {
        // RFC 9113 8.1: an informational status cannot end a stream.
        Http2Headers fields =
                new DefaultHttp2Headers(false).status(Integer.toString(head.status() < 200 ? 500 : head.status()));
        for (Header header : head.headers()) {
            String name = header.name().toLowerCase(Locale.ROOT);
            if (HeaderRules.passes(header.name()) && !HttpHeaderValidationUtil.isConnectionHeader(name, false)) {
                fields.add(name, encode(header.value()));
            }
        }
        if (!fields.contains(HttpHeaderNames.DATE)) {
            fields.add(HttpHeaderNames.DATE, HeaderRules.date());
        }
        if (length >= 0) {
            fields.addLong(HttpHeaderNames.CONTENT_LENGTH, length);
        }
        return slice.length() == 0
                ? new DefaultHttp2HeadersFrame(fields, slice.last())
                : new Pair(new DefaultHttp2HeadersFrame(fields), more(slice));
    }

    /** RFC 9113 8.2.1 also forbids white space at either end. */
    private static AsciiString encode(String value) {
        byte[] bytes = new byte[value.length()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = HeaderRules.encode(value.charAt(i));
        }
        return new AsciiString(new String(bytes, ISO_8859_1).trim());
    }

    @Override
    public Object more(BodySlice slice) {
        return new DefaultHttp2DataFrame(slice.appendTo(allocator.ioBuffer(slice.length())), slice.last());
    }

    @Override
    public Object trailers(List<Header> fields) {
        Http2Headers frame = new DefaultHttp2Headers(false);
        fields.forEach(field -> frame.add(field.name().toLowerCase(Locale.ROOT), encode(field.value())));
        return frame.isEmpty() ? new DefaultHttp2DataFrame(true) : new DefaultHttp2HeadersFrame(frame, true);
    }

    @Override
    public RequestBody switchProtocols() {
        throw new UnsupportedOperationException("HTTP/2 cannot switch protocols (RFC 9113 8.6)");
    }

    @Override
    public Object abort() {
        return new DefaultHttp2ResetFrame(Http2Error.INTERNAL_ERROR);
    }

    @Override
    public boolean carriesFiles() {
        return false;
    }

    @Override
    public void delivered(boolean whole) {
        request.delivered(whole);
    }

    @Override
    public void finished() {
        request.finished();
    }
}
