package dev.wabi.dispatcher.app;

import dev.wabi.api.app.RecordedGet;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.Origin;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.dispatcher.syntax.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** A GET that Wabi itself sends to an app. Only the status of the answer is kept. */
final class ProbeExchange implements Exchange {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 80);
    private static final List<Header> HEADERS = List.of(
            new Header("Host", "localhost"), new Header("User-Agent", "Wabi-Probe"), new Header("Accept", "*/*"));

    private final RecordedGet request;
    private final long arrival = System.nanoTime();
    private volatile int status = 503;
    private volatile @Nullable ProbeContinuation continuation;
    private volatile boolean eventStream;

    ProbeExchange(RecordedGet request) {
        this.request = request;
    }

    /** Secure, so that a transport guarantee does not turn it away. It never leaves the process. */
    static RecordedGet fromThisMachine(String rawPath, @Nullable String query) {
        return new RecordedGet(
                rawPath, query, HEADERS, new Origin("https", "localhost", 443), LOOPBACK, LOOPBACK, null);
    }

    /** 503 if the app did not take the request, and 500 if it broke its answer off. */
    int status() {
        return status;
    }

    /** Returns when the app is done with the request. */
    void awaitEnd() throws IOException {
        ProbeContinuation detached = continuation;
        if (detached != null) {
            endIfEventStream();
            detached.awaitEnd();
        }
    }

    /** It has no end to wait for. */
    private void endIfEventStream() {
        ProbeContinuation detached = continuation;
        if (eventStream && detached != null) {
            detached.expire();
        }
    }

    @Override
    public String method() {
        return "GET";
    }

    @Override
    public String rawPath() {
        return request.rawPath();
    }

    @Override
    public @Nullable String query() {
        return request.query();
    }

    @Override
    public String protocol() {
        return "HTTP/1.1";
    }

    @Override
    public Origin origin() {
        return request.origin();
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return request.remoteAddress();
    }

    @Override
    public InetSocketAddress localAddress() {
        return request.localAddress();
    }

    @Override
    public @Nullable SSLSession tlsSession() {
        return request.tlsSession();
    }

    @Override
    public @Nullable String header(String name) {
        return headers(name).stream().findFirst().orElse(null);
    }

    @Override
    public List<String> headers(String name) {
        return request.headers().stream()
                .filter(header -> header.name().equalsIgnoreCase(name))
                .map(Header::value)
                .toList();
    }

    @Override
    public List<String> headerNames() {
        return request.headers().stream().map(Header::name).distinct().toList();
    }

    @Override
    public long contentLength() {
        return -1;
    }

    @Override
    public InputStream body() {
        return InputStream.nullInputStream();
    }

    @Override
    public List<Header> trailers() {
        return List.of();
    }

    @Override
    public void sendTrailers(Supplier<List<Header>> trailers) {
        // Only the status is kept.
    }

    @Override
    public void send(ResponseHead head, byte[] body, int length) {
        status = head.status();
    }

    @Override
    public OutputStream sendStream(ResponseHead head, long length) {
        status = head.status();
        eventStream = head.headers().stream()
                .anyMatch(header -> header.name().equalsIgnoreCase("Content-Type")
                        && MediaType.parse(header.value()).isEventStream());
        endIfEventStream();
        return OutputStream.nullOutputStream();
    }

    @Override
    public void sendFile(ResponseHead head, Path file, long offset, long length) {
        status = head.status();
    }

    @Override
    public void abort() {
        status = 500;
    }

    @Override
    public Runnable suspend() {
        throw new IllegalStateException("A probe does not wait for its app");
    }

    @Override
    public Continuation detach(Continuation.Listener listener) {
        ProbeContinuation detached = new ProbeContinuation(this, listener);
        continuation = detached;
        return detached;
    }

    @Override
    public long arrivalNanos() {
        return arrival;
    }

    @Override
    public void label(String contextPath, @Nullable String user) {
        // It is no visitor's request, so neither the access log nor the metrics see it.
    }
}
