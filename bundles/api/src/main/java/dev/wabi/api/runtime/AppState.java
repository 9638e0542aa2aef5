package dev.wabi.api.runtime;

/** Where an app stands. */
public enum AppState {
    DEPLOYING,
    DEPLOYED,
    UNDEPLOYING,
    STOPPED,
    FAILED
}
