package dev.wabi.dispatcher.app;

import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.syntax.RequestPath;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way into an app.
 *
 * @param contextPath as the router cut it from the request
 * @param path without the context path
 * @param alias the Http Service alias that won, without a trailing slash; null if the app's own mappings decide
 * @param table the one by which the router chose the app, if it did. Under another, the request is routed again
 */
public record RoutedRequest(
        Exchange exchange,
        String contextPath,
        RequestPath path,
        @Nullable String alias,
        @Nullable RoutingTable table) {
    public RoutedRequest(Exchange exchange, String contextPath, RequestPath path) {
        this(exchange, contextPath, path, null, null);
    }
}
