package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.session.SessionSource;
import org.jspecify.annotations.Nullable;

/**
 * The version of an app in which a dispatch runs, with the table and the session that the request has there.
 *
 * @param session null for a request that the app made up, which has its own
 */
public record AppScope(
        AppContext context, RoutingTable table, @Nullable SessionSource session) {}
