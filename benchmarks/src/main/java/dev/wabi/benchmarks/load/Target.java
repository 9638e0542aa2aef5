package dev.wabi.benchmarks.load;

import java.time.Duration;

/** A running server, as a load sees it. */
public interface Target {
    /** The scheme, host and port. */
    String url(boolean secure);

    /** All that its process has used so far, in user and kernel mode. */
    Duration cpuTime();
}
