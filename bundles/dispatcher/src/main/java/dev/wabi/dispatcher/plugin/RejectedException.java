package dev.wabi.dispatcher.plugin;

/** A contribution cannot join an app. The message is the reason that the console shows. */
final class RejectedException extends Exception {
    private static final long serialVersionUID = 1L;

    RejectedException(String reason) {
        super(reason);
    }
}
