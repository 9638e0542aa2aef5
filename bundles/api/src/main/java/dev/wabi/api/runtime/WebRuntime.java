package dev.wabi.api.runtime;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The service behind the {@code web:} commands. */
@ProviderType
public interface WebRuntime {
    /** The id of the OSGi Condition that is registered once the apps present at start have deployed or failed. */
    String READY_CONDITION = "dev.wabi.ready";

    /** Every app, failed ones included, by path. Never waits for an app that starts or stops. */
    List<AppSnapshot> apps();

    /**
     * Installs a WAR, a web bundle or a folder, swapping it in if the path is in use, and waits for the outcome.
     *
     * @param contextPath null to take it from the manifest or the file's name
     */
    AppSnapshot deploy(Path file, @Nullable String contextPath) throws DeployException;

    /**
     * Waits until the version that was last swapped in at a path has passed its probation; at once if it has none.
     *
     * @throws DeployException if that version was rolled back, with the reason
     */
    AppSnapshot awaitProbation(String contextPath) throws DeployException;

    void undeploy(String contextPath) throws DeployException;

    /** Swaps the version before back in. */
    AppSnapshot rollback(String contextPath) throws DeployException;

    /** Collects garbage, then names the stopped versions whose classes are still in memory. */
    List<Leak> leaks();
}
