package dev.wabi.benchmarks.load;

/** What a client program reports of one run. */
public record Measurement(long requests, double perSecond, double p99Millis) {}
