package dev.wabi.connector.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The {@code http.} keys. Each call is a reflective look-up, so requests read {@link Limits} instead. */
@ObjectClassDefinition(name = "Wabi HTTP", pid = HttpConfig.PID)
public @interface HttpConfig {
    String PID = "dev.wabi.http";
    String PREFIX_ = "http.";

    @AttributeDefinition(description = "The address to listen on; 0.0.0.0 for all")
    String host() default "127.0.0.1";

    @AttributeDefinition(
            description = "The plain port; 0 picks one. If unset, org.osgi.service.http.port or 8080",
            required = false,
            min = "0",
            max = "65535")
    int port();

    @AttributeDefinition(description = "How many requests run at once", min = "1")
    int workers() default 600;

    @AttributeDefinition(description = "How many requests wait for a worker", min = "1")
    int maxQueuedRequests() default 4096;

    @AttributeDefinition(description = "Run each request on a virtual thread; needs Java 21")
    boolean virtualThreads() default false;

    @AttributeDefinition(description = "Threads that read and write sockets; 0 for one per two cores", min = "0")
    int eventLoops() default 0;

    @AttributeDefinition(description = "Open connections", min = "1")
    int maxConnections() default 20_000;

    @AttributeDefinition(description = "Length of the request line", min = "64", max = "16777216")
    int maxRequestLineBytes() default 8192;

    @AttributeDefinition(description = "Size of all headers of a request", min = "64", max = "16777216")
    int maxHeaderBytes() default 16_384;

    @AttributeDefinition(description = "Header lines of a request", min = "1")
    int maxHeaders() default 200;

    @AttributeDefinition(description = "Size of a request's body; 0 for no limit", min = "0")
    long maxBodyBytes() default 0;

    @AttributeDefinition(description = "How much of an unread body is skipped to keep the connection", min = "0")
    long maxUnreadBodyBytes() default 2_097_152;

    @AttributeDefinition(description = "How long a connection stays open without a request", min = "1")
    int idleTimeoutSeconds() default 60;

    @AttributeDefinition(description = "Time for a request's whole head, or a TLS handshake", min = "1")
    int headerTimeoutSeconds() default 20;

    @AttributeDefinition(description = "How long a request's body may stall", min = "1")
    int readTimeoutSeconds() default 60;

    @AttributeDefinition(
            description = "A body that comes slower than this counts as stalled; 0 for any speed",
            min = "0")
    int minBodyBytesPerSecond() default 100;

    @AttributeDefinition(description = "How long a client may take nothing of its response", min = "1")
    int writeTimeoutSeconds() default 60;

    @AttributeDefinition(description = "How long a request waits while the dispatcher is down", min = "0")
    int handlerWaitSeconds() default 10;

    @AttributeDefinition(description = "How long a stop waits for the requests in flight", min = "0")
    int drainSeconds() default 30;

    @AttributeDefinition(description = "Offer HTTP/2, by ALPN and by prior knowledge")
    boolean http2() default true;

    @AttributeDefinition(description = "Concurrent streams of one HTTP/2 connection", min = "1", max = "10000")
    int http2MaxStreams() default 100;

    @AttributeDefinition(description = "Stream resets that one HTTP/2 client may send or cause in a minute", min = "1")
    int http2MaxResetsPerMinute() default 400;

    @AttributeDefinition(description = "Compress responses for clients that accept gzip")
    boolean gzip() default false;

    @AttributeDefinition(description = "Smaller responses are not compressed", min = "0")
    int gzipMinBytes() default 1024;

    @AttributeDefinition(description = "The media types to compress, separated by commas")
    String gzipTypes() default
            "text/html,text/plain,text/css,text/xml,text/csv,text/javascript,"
                    + "application/javascript,application/json,application/xml,application/xhtml+xml,image/svg+xml";

    @AttributeDefinition(description = "Addresses or CIDR ranges whose forwarding headers count, separated by commas")
    String trustedProxies() default "";

    @AttributeDefinition(
            description = "The headers that the proxies set; auto prefers X-Forwarded-* to Forwarded",
            options = {@Option(value = "auto"), @Option(value = "forwarded"), @Option(value = "x-forwarded")})
    String proxyHeaders() default "auto";
}
