package dev.wabi.connector.request;

import dev.wabi.api.http.Origin;
import java.net.InetSocketAddress;

/** Where a request comes from, and what it was addressed to. */
public record ClientInfo(InetSocketAddress address, Origin origin) {}
