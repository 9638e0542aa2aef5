package dev.wabi.api.descriptor;

/** The ways in which a request reaches a resource (SRV.6.2.5). */
public enum DispatcherType {
    REQUEST,
    FORWARD,
    INCLUDE,
    ERROR,
    /** Only on Servlet 4.0. */
    ASYNC
}
