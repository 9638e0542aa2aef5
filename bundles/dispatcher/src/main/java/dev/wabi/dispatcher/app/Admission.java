package dev.wabi.dispatcher.app;

/** What became of a request that was brought to an app. Unless it was served, nothing has been done with it. */
public enum Admission {
    SERVED,
    /** The app is using its whole share of the workers. */
    FULL,
    /** The app, or the alias, has been taken away. */
    GONE,
    /** The request's session is with another version of the app. */
    SESSION_ELSEWHERE
}
