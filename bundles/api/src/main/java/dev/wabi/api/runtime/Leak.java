package dev.wabi.api.runtime;

import java.time.Instant;
import java.util.List;

/**
 * A stopped version of an app whose classes are still in memory.
 *
 * @param threads the names of the threads that it left running
 */
public record Leak(String contextPath, String version, Instant stopped, List<String> threads) {
    public Leak {
        threads = List.copyOf(threads);
    }
}
