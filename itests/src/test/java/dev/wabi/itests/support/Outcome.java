package dev.wabi.itests.support;

/** How a command ended: its exit status, and its output and errors together. */
public record Outcome(int status, String output) {}
