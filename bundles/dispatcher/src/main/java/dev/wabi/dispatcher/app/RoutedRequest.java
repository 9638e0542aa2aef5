package dev.wabi.dispatcher.app;

import dev.wabi.api.http.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way into an app.
 *
 * @param contextPath as the router cut it from the request
 * @param path decoded and normalised, without the context path
 * @param alias the Http Service alias that won, without a trailing slash; null if the app's own mappings decide
 */
public record RoutedRequest(
        Exchange exchange,
        String contextPath,
        String path,
        @Nullable String sessionIdInUrl,
        @Nullable String alias) {}
