package dev.wabi.api.http;

/** One header line. */
public record Header(String name, String value) {}
