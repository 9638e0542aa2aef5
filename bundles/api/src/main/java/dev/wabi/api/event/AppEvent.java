package dev.wabi.api.event;

import org.jspecify.annotations.Nullable;

/** Something that happened in an app. It holds only text and numbers, so keeping it keeps no app in memory. */
public sealed interface AppEvent {
    String contextPath();

    /** A step in the life of an app, named as in OSGi Compendium 128.5. */
    enum Phase {
        DEPLOYING,
        DEPLOYED,
        UNDEPLOYING,
        UNDEPLOYED,
        FAILED
    }

    /** @param reason why the app failed, or why one that is deployed does not work fully; else null */
    record LifeCycle(
            String contextPath,
            Phase phase,
            long bundleId,
            @Nullable String reason) implements AppEvent {}

    record SessionCreated(String contextPath, String sessionId) implements AppEvent {}

    record SessionDestroyed(String contextPath, String sessionId) implements AppEvent {}

    record RequestStarted(String contextPath, String method, String uri) implements AppEvent {}

    record RequestFinished(String contextPath, String method, String uri, int status) implements AppEvent {}
}
