package dev.wabi.deployer.state;

import org.jspecify.annotations.Nullable;

/** Something that a transition asks to be done. */
public record PathAction(Type type, @Nullable Contender contender) {
    public enum Type {
        /** Start the app, without requests. Ends with STARTED or FAILED. */
        START,
        /** Make the start under way end soon. */
        CANCEL_START,
        /** Stop an app that has started and is not wanted any more. Ends with FAILED. */
        DISCARD,
        /** Record the version and send the requests to it. Ends with SWITCHED, or stops the app and ends with FAILED. */
        SWITCH,
        /** Finish the requests, stop the app and keep its sessions. Ends with STOPPED. */
        STOP,
        STOP_AND_END_SESSIONS,
        REPORT_COLLISION,
        /** Send RESERVATION_LAPSED if the bundle is too long in coming back. */
        WATCH_RESERVATION,
        /** Delete the saved sessions of a path that nobody wants. It names no contender. */
        DELETE_SESSIONS
    }
}
