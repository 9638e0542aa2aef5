package dev.wabi.api.runtime;

import java.time.Instant;

/**
 * One version of an app.
 *
 * @param role such as {@code serving}, {@code draining}, {@code previous} or {@code failed}
 * @param source the file or location that it came from
 */
public record AppVersion(String label, String role, String source, Instant installed) {}
