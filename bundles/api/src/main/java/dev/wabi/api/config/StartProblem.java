package dev.wabi.api.config;

/**
 * A service that a part of Wabi registers, in place of throwing, when it cannot start: a port in use, a bad
 * certificate. At start the launcher prints the message as one line and exits.
 */
public record StartProblem(String message) {}
