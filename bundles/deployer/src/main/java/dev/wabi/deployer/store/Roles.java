package dev.wabi.deployer.store;

import dev.wabi.api.runtime.AppState;

/** The words for what a version is to its app. */
final class Roles {
    static final String SERVING = "serving";
    static final String STARTING = "starting";
    static final String DRAINING = "draining";
    static final String STOPPED = "stopped";
    static final String PREVIOUS = "previous";
    static final String FAILED = "failed";

    private Roles() {}

    static String of(AppState state) {
        return switch (state) {
            case DEPLOYING -> STARTING;
            case DEPLOYED -> SERVING;
            case UNDEPLOYING -> DRAINING;
            case STOPPED -> STOPPED;
            case FAILED -> FAILED;
        };
    }
}
