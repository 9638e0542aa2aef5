package dev.wabi.api.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One request and its response, the same for every version of HTTP. It belongs to the worker that runs {@link
 * ExchangeHandler#handle}, and its calls block. Exactly one of the {@code send} methods answers it.
 *
 * <p>The connector owns the framing: it adds Date, writes Content-Length or chunks, honours {@code Connection: close},
 * keeps control characters out of the head, and drops the body for HEAD, 204 and 304. When the client is gone or too
 * slow, calls throw {@link ClientException}.
 */
@ProviderType
public interface Exchange {
    String method();

    /** The path as sent: not decoded, with path parameters, without the query. {@code *} for a server-wide OPTIONS. */
    String rawPath();

    @Nullable
    String query();

    /** {@code HTTP/1.0}, {@code HTTP/1.1} or {@code HTTP/2.0}. */
    String protocol();

    /** What the client asked for, as a trusted proxy reports it if there is one. */
    Origin origin();

    /** The client, as a trusted proxy reports it if there is one. */
    InetSocketAddress remoteAddress();

    InetSocketAddress localAddress();

    /** The TLS session of the connection, or null on a plain one. */
    @Nullable
    SSLSession tlsSession();

    /** The first value of a header. Names ignore case. */
    @Nullable
    String header(String name);

    List<String> headers(String name);

    /** Each name once, in the order sent. */
    List<String> headerNames();

    /** The declared length of the body, or -1. */
    long contentLength();

    /** The body. The first read sends {@code 100 Continue} if the client waits for it. */
    InputStream body();

    /** The fields that followed the body, which may be none; null until the body has been read to its end. */
    @Nullable
    List<Header> trailers();

    /**
     * Has fields follow the body of the response, which then declares no length. Call it before a {@code send} method,
     * and not for HTTP/1.0.
     *
     * @param trailers asked by the thread that ends the response
     */
    void sendTrailers(Supplier<List<Header>> trailers);

    /** Sends a whole response in one write. The caller may reuse {@code body} when the call returns. */
    void send(ResponseHead head, byte[] body, int length) throws IOException;

    /**
     * Starts a response. Each write to the stream goes out, the head with the first write or flush, and waits while the
     * client lags. Closing the stream ends the response; if that is short of {@code length}, the connection is dropped.
     *
     * @param length the length of the body, or -1 if it is not known
     */
    OutputStream sendStream(ResponseHead head, long length) throws IOException;

    /** Sends part of a file, without copying where the connection allows. The file is open when the call returns. */
    void sendFile(ResponseHead head, Path file, long offset, long length) throws IOException;

    /** Ends a response that cannot be finished, in a way that the client sees as a failure. */
    void abort();

    /**
     * Lets the handler return without an answer, so that the request waits without a thread.
     *
     * @return to be run once, from any thread and at any time; a worker then hands this exchange to the handler again
     */
    Runnable suspend();

    /** Keeps this exchange open beyond the handler's return, until {@link Continuation#end}. Call it at most once. */
    Continuation detach(Continuation.Listener listener);

    /** The {@link System#nanoTime} at which the head arrived. */
    long arrivalNanos();

    /** Names the app and the user in this exchange's {@link ExchangeRecord}. Call it before the handler returns. */
    void label(String contextPath, @Nullable String user);
}
