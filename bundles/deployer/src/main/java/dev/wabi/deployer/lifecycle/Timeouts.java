package dev.wabi.deployer.lifecycle;

import java.time.Duration;

/** @param reserve how long a path waits for a bundle that was stopped for an update or a refresh */
public record Timeouts(Duration start, Duration drain, Duration stop, Duration reserve) {
    /** The longest that a stop can take, from the bundle's event to its end. */
    public Duration wholeStop() {
        return drain.plus(stop).multipliedBy(2).plus(Launch.GRACE.multipliedBy(2));
    }
}
