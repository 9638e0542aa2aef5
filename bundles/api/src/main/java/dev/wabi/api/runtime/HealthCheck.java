package dev.wabi.api.runtime;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** A service that reports on something outside Wabi that apps depend on, for health and metrics. */
@ConsumerType
public interface HealthCheck {
    /** A short lower-case word, such as {@code redis}. */
    String name();

    /** What is wrong, or null. It answers from what it knows, without waiting. */
    @Nullable
    String problem();
}
