package dev.wabi.deployer.lifecycle;

import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.support.Failure;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;

/**
 * The terms on which a new version takes a path from the one before.
 *
 * @param tolerated says which load-on-startup servlets may fail
 * @param commit makes the new version the one that a restart would serve; runs just before the switch
 */
public record Handover(
        Claim successor,
        Blueprint blueprint,
        Bundle predecessor,
        Predicate<String> tolerated,
        BooleanSupplier cancelled,
        Commit commit) {
    /** A step that can still call the swap off. */
    public interface Commit {
        void run() throws Failure;
    }

    /** Commits, unless the started version is worse than the one that it is to replace. */
    void accept(LiveApp app) throws Failure {
        Map<String, String> failed = new HashMap<>(app.running().failedServlets());
        failed.keySet().removeIf(tolerated);
        String problem = Steps.describe(failed);
        if (problem != null) {
            throw new Failure(problem);
        }
        commit.run();
    }
}
