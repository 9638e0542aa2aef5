package dev.wabi.dispatcher.app;

import dev.wabi.api.http.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way into an app.
 *
 * @param path decoded and normalised, without the context path
 * @param alias the Http Service alias that won, without a trailing slash; null if the app's own mappings decide
 */
public record Arrival(
        Exchange exchange,
        String path,
        @Nullable String sessionIdInUrl,
        @Nullable String alias) {}
