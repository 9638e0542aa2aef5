package dev.wabi.connector.config;

import static java.util.concurrent.TimeUnit.SECONDS;

/** The bounds of {@link HttpConfig} that connections and requests consult, with times in nanoseconds. */
public record Limits(
        int requestLineBytes,
        int headerBytes,
        int headers,
        long bodyBytes,
        long unreadBodyBytes,
        long idleNanos,
        long headerNanos,
        long readNanos,
        int minBodyBytesPerSecond,
        long writeNanos,
        long handlerWaitNanos,
        int streams,
        int resetsPerMinute) {

    public static Limits of(HttpConfig config) {
        return new Limits(
                config.maxRequestLineBytes(),
                config.maxHeaderBytes(),
                config.maxHeaders(),
                config.maxBodyBytes() == 0 ? Long.MAX_VALUE : config.maxBodyBytes(),
                config.maxUnreadBodyBytes(),
                SECONDS.toNanos(config.idleTimeoutSeconds()),
                SECONDS.toNanos(config.headerTimeoutSeconds()),
                SECONDS.toNanos(config.readTimeoutSeconds()),
                config.minBodyBytesPerSecond(),
                SECONDS.toNanos(config.writeTimeoutSeconds()),
                SECONDS.toNanos(config.handlerWaitSeconds()),
                config.http2MaxStreams(),
                config.http2MaxResetsPerMinute());
    }
}
