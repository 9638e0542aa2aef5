package dev.wabi.deployer.lifecycle;

import dev.wabi.api.app.RunningApp;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.support.Failure;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;

/**
 * The terms on which a new version takes a path from the one before.
 *
 * @param tolerated says which load-on-startup servlets may fail
 * @param cancelled completes when the swap is no longer wanted
 * @param commit makes the new version the one that a restart would serve; runs just before the switch
 */
public record Replacement(
        Bundle predecessor,
        PreparedApp prepared,
        Predicate<String> tolerated,
        CompletableFuture<?> cancelled,
        Commit commit) {

    /** The last step that can call the swap off. */
    public interface Commit {
        void run(StartedApp started) throws Failure;
    }

    /** Refuses a started version that is worse than the one that it is to replace. */
    void approve(RunningApp app) throws Failure {
        String problems = new TreeMap<>(app.failedServlets())
                .entrySet().stream()
                        .filter(servlet -> !tolerated.test(servlet.getKey()))
                        .map(servlet -> "The servlet " + servlet.getKey() + " failed to load: " + servlet.getValue())
                        .collect(Collectors.joining("; "));
        if (!problems.isEmpty()) {
            throw new Failure(problems);
        }
    }
}
