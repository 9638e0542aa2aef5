package dev.wabi.dispatcher.app;

import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.syntax.RequestPath;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way into an app.
 *
 * @param contextPath as the router cut it from the request
 * @param path without the context path
 * @param alias the Http Service alias that won, without a trailing slash; null if the app's own mappings decide
 */
public record RoutedRequest(
        Exchange exchange,
        String contextPath,
        RequestPath path,
        @Nullable String alias) {}
