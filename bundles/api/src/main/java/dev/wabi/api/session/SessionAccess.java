package dev.wabi.api.session;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** One request's use of sessions. Where a store is remote, any method may throw {@link SessionUnavailableException}. */
@ProviderType
public interface SessionAccess {
    /** The valid session of this request: the one asked for, or the last one created. */
    @Nullable
    WebSession find();

    WebSession create();

    /**
     * Creates a session under the id of a live session of another app; never call it with an id that only the client
     * vouches for. If another request has just done the same, the result is that session.
     */
    WebSession create(String id);

    /** Stores what has changed. Called before the last byte of the response leaves; cheap if there is nothing. */
    void save();

    /** The request may now wait for long, so a remote store gets each attribute when it is set. Call it at most once. */
    default void detach() {}

    /** Ends the request, storing what has changed since {@link #save}. */
    void close();
}
