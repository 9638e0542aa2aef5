package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.RoutingTable;

/** The version of an app in which a dispatch runs, with the table that the request uses there. */
public record AppScope(AppContext context, RoutingTable table) {}
