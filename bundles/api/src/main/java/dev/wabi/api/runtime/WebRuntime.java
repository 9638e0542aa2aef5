package dev.wabi.api.runtime;

import dev.wabi.api.session.IdleSessions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The service behind the {@code web:} commands and the manager. */
@ProviderType
public interface WebRuntime {
    /** The id of the OSGi Condition that is registered once the apps present at start have deployed or failed. */
    String READY_CONDITION = "dev.wabi.ready";

    /** Every app, failed ones included, by path. Never waits for an app that starts or stops. */
    List<AppSnapshot> apps();

    /** The app that has a path, or else one that wants it. */
    Optional<AppSnapshot> app(String contextPath);

    /**
     * Installs a WAR, a web bundle or a folder, swapping it in if the path is in use, and waits for the outcome.
     *
     * @param contextPath null to take it from the manifest or the file's name
     */
    AppSnapshot deploy(Path file, @Nullable String contextPath) throws DeployException;

    /**
     * Like {@link #deploy(Path, String)}, for an archive that is read to its end first. The caller bounds the stream.
     *
     * @param fileName is shown as the version's source
     * @throws IOException if the stream or the disk fails; nothing has changed then
     */
    AppSnapshot deploy(InputStream archive, String fileName, String contextPath) throws DeployException, IOException;

    /**
     * Waits until the version that was last swapped in at a path has passed its probation; at once if it has none.
     *
     * @throws DeployException if that version was rolled back, with the reason
     */
    AppSnapshot awaitProbation(String contextPath) throws DeployException;

    void undeploy(String contextPath) throws DeployException;

    /** Swaps the version before back in. */
    AppSnapshot rollback(String contextPath) throws DeployException;

    /** Starts an app that is stopped or has failed, and waits for the outcome. */
    AppSnapshot start(String contextPath) throws DeployException;

    /** Stops an app, which ends its sessions. It stays stopped after a restart. */
    AppSnapshot stop(String contextPath) throws DeployException;

    /**
     * Starts an app anew, with fresh classes, its present settings and its sessions. A folder is read again and swapped
     * in. An archive stops and starts, while its requests are held.
     */
    AppSnapshot reload(String contextPath) throws DeployException;

    /** @throws DeployException if the app does not run, or its sessions' store does not answer */
    IdleSessions idleSessions(String contextPath) throws DeployException;

    /** Ends the sessions of a running app that have been idle for at least this long, and returns how many. */
    int expireSessions(String contextPath, Duration idle) throws DeployException;

    /** Collects garbage, then names the stopped versions whose classes are still in memory. */
    List<Leak> leaks();
}
