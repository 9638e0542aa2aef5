package dev.wabi.deployer.state;

import org.jspecify.annotations.Nullable;

/** Something that happened to a context path, or to one of its contenders. */
public record PathEvent(Type type, @Nullable Contender contender) {
    public enum Type {
        /** A web bundle is ready, or is to be tried again. */
        OFFERED,
        /** The new version of a swap is ready. */
        REPLACEMENT_OFFERED,
        /** The bundle stops, and is expected back. */
        SUSPENDED,
        /** The bundle stops for good. */
        WITHDRAWN,
        RESERVATION_LAPSED,

        // How the actions end.
        STARTED,
        SWITCHED,
        FAILED,
        STOPPED,

        // These name no contender.
        CONTAINER_ATTACHED,
        CONTAINER_DETACHED,
        /** A bundle for the path is on its way, so requests and sessions wait, and only a replacement starts. */
        EXPECTATION_BEGAN,
        EXPECTATION_ENDED,
        /** As an expectation, but requests also wait while a version serves. */
        HOLD_BEGAN,
        HOLD_ENDED;

        public PathEvent of(@Nullable Contender contender) {
            return new PathEvent(this, contender);
        }
    }
}
