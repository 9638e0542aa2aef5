package dev.wabi.api.app;

import java.util.Map;
import java.util.Set;

/**
 * What one bundle contributes to apps at one moment.
 *
 * @param contextPaths of the running apps that its plugins have joined, or are about to
 * @param offers a text for each plugin, which is the same for its successor in the bundle's next version
 * @param running the names of those that have joined some app
 * @param starting the names of those that some app is still starting
 * @param failures by name, why plugins could not start
 */
public record BundlePlugins(
        Set<String> contextPaths,
        Set<String> offers,
        Set<String> running,
        Set<String> starting,
        Map<String, String> failures) {
    public BundlePlugins {
        contextPaths = Set.copyOf(contextPaths);
        offers = Set.copyOf(offers);
        running = Set.copyOf(running);
        starting = Set.copyOf(starting);
        failures = Map.copyOf(failures);
    }
}
