package dev.wabi.api.app;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.Origin;
import java.net.InetSocketAddress;
import java.util.List;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** A GET without a body, with all that an app can learn of its client. The names are those of {@link Exchange}. */
public record RecordedGet(
        String rawPath,
        @Nullable String query,
        List<Header> headers,
        Origin origin,
        InetSocketAddress remoteAddress,
        InetSocketAddress localAddress,
        @Nullable SSLSession tlsSession) {
    public RecordedGet {
        headers = List.copyOf(headers);
    }

    public static RecordedGet of(Exchange request) {
        return new RecordedGet(
                request.rawPath(),
                request.query(),
                request.headerNames().stream()
                        .flatMap(name -> request.headers(name).stream().map(value -> new Header(name, value)))
                        .toList(),
                request.origin(),
                request.remoteAddress(),
                request.localAddress(),
                request.tlsSession());
    }
}
