package dev.wabi.deployer.lifecycle;

import java.time.Duration;

/** How long an app may take to start, to finish its requests, and to clean up. */
public record Timeouts(Duration start, Duration drain, Duration stop) {
    public static Timeouts of(int startSeconds, int drainSeconds, int stopSeconds) {
        return new Timeouts(
                Duration.ofSeconds(startSeconds), Duration.ofSeconds(drainSeconds), Duration.ofSeconds(stopSeconds));
    }

    /** The longest that a stop can take, from the bundle's event to its end, apart from saving sessions. */
    public Duration wholeStop() {
        return drain.plus(stop).multipliedBy(2).plus(BoundedStart.GRACE.multipliedBy(2));
    }
}
