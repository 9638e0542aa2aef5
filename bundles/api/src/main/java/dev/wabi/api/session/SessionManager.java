package dev.wabi.api.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The sessions of one version of an app. */
@ProviderType
public interface SessionManager {
    /**
     * Makes this the version to which the path's sessions move: saved ones now, and those of an older version when they
     * are next asked for or that version closes. Called once, before the first request. A manager on which it is never called has sessions of its own, which end with it.
     */
    void takeOver();

    /**
     * Begins a request, inside the app. A session in memory counts as accessed, and stays with this version, until the
     * access is closed.
     *
     * @param requestedIds what the client sent, best first; empty if it sent none and the app wants a new session
     * @return null if the session is with another version: an older one whose requests still use it, or a newer one
     */
    @Nullable
    SessionAccess access(List<String> requestedIds);

    /** The number of sessions, without a call to another machine. */
    int count();

    /** Called before context listeners hear of the end. */
    void close(SessionFate fate);
}
