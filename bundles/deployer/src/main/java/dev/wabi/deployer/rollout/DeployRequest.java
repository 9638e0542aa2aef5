package dev.wabi.deployer.rollout;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Rollout} is to bring in.
 *
 * @param fingerprint of the content meant, if the file is to be followed
 * @param notice for the operator, if the rollout succeeds
 * @param cancelled completes when a newer request makes this one pointless
 */
public record DeployRequest(
        Kind kind,
        String contextPath,
        @Nullable Path file,
        @Nullable String fingerprint,
        @Nullable String notice,
        CompletableFuture<Boolean> cancelled) {

    public enum Kind {
        /** A file that has appeared or changed. It waits if another app has its path. */
        FOLLOWED_FILE,
        /** {@code web:deploy}, which takes the path from whatever has it. */
        COMMAND,
        /** The stored version before the current one. */
        ROLLBACK,
        /** The stored current version, whose bundle is gone. */
        RESTORE
    }

    public static DeployRequest ofFile(Kind kind, String contextPath, Path file, @Nullable String fingerprint) {
        return new DeployRequest(kind, contextPath, file, fingerprint, null, new CompletableFuture<>());
    }

    static DeployRequest ofStored(Kind kind, String contextPath) {
        return new DeployRequest(kind, contextPath, null, null, null, new CompletableFuture<>());
    }

    /** The same request, not cancelled. */
    DeployRequest again(@Nullable String withNotice) {
        return new DeployRequest(kind, contextPath, file, fingerprint, withNotice, new CompletableFuture<>());
    }

    /** Names the content of a followed file, across restarts. */
    public static String contentKey(Path file, String fingerprint) {
        return file.getFileName() + " " + fingerprint;
    }
}
