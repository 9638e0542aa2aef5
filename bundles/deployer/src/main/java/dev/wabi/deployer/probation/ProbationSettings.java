package dev.wabi.deployer.probation;

import dev.wabi.api.config.AppSettings;
import dev.wabi.deployer.support.Failure;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a new version must prove itself.
 *
 * @param duration zero for no probation
 * @param failures the fewest answers of 500 that can end it
 * @param probePath must be answered with 2xx before the first visitor, within {@code probeLimit}
 */
public record ProbationSettings(
        Duration duration, int failures, @Nullable String probePath, Duration probeLimit) {
    /** These as the defaults beneath an app's own settings. */
    public ProbationSettings forApp(AppSettings app) throws Failure {
        String path = app.get("probePath").orElse(probePath);
        if (path != null && !path.matches("/\\S*")) {
            throw new Failure("The app's setting probePath is \"" + path + "\"; it must start with a slash, and have"
                    + " no spaces");
        }
        return new ProbationSettings(
                Duration.ofSeconds(number(app, "probationSeconds", 0, duration.toSeconds())),
                (int) number(app, "probationFailures", 1, failures),
                path,
                probeLimit);
    }

    private static long number(AppSettings app, String key, int least, long otherwise) throws Failure {
        String text = app.get(key).orElse(Long.toString(otherwise));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
            throw new Failure("The app's setting " + key + " is \"" + text + "\", not a number from " + least);
        }
        return Integer.parseInt(text);
    }
}
