package dev.wabi.api.config;

/**
 * A service that a part of Wabi registers, however briefly, when it has lost what it should have kept, such as sessions.
 * The launcher then ends with a status other than 0.
 */
public record StopProblem(String message) {}
