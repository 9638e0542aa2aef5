package dev.wabi.api.http;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A finished exchange.
 *
 * @param target path and query as sent
 * @param contextPath the app that answered, empty for the root app, or null if none did
 */
public record ExchangeRecord(
        Instant arrival,
        Duration duration,
        String client,
        String method,
        String target,
        String protocol,
        int status,
        long bodyBytes,
        @Nullable String referer,
        @Nullable String userAgent,
        @Nullable String contextPath,
        @Nullable String user) {}
