package dev.wabi.dispatcher.request;

/** What a request holds of one version of an app, so that the app and its plugins stay for it. */
public interface Lease {
    /**
     * The request gives up its worker, and stays in the app. Only the first call counts.
     *
     * @param expire run when the app, or a plugin, can wait no longer for the request; it must not block
     */
    void detach(Runnable expire);

    /** Lets go of the session only. */
    void endSession();

    void release();
}
