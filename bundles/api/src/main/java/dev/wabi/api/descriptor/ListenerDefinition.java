package dev.wabi.api.descriptor;

/** A {@code <listener>}. */
public record ListenerDefinition(String className, int line) {}
