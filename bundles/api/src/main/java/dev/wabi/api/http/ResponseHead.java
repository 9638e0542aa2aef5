package dev.wabi.api.http;

import java.util.List;

/**
 * Status and headers of a response. The connector has read {@code headers} by the time a {@code send} method returns,
 * and ignores Content-Length and Transfer-Encoding among them.
 */
public record ResponseHead(int status, List<Header> headers) {}
