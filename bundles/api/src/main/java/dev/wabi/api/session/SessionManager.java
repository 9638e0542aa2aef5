package dev.wabi.api.session;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The sessions of one version of an app. {@link #takeOver} and {@link #close} take as long as there are sessions to work
 * on, so wait for them without a limit. They give up any call into the app that hangs.
 */
@ProviderType
public interface SessionManager {
    /**
     * Makes this the version to which the path's sessions move: saved ones now, and those of another version when they
     * are next asked for or that version closes. Called before the first request. A manager on which it is never called
     * has sessions of its own, which end with it.
     *
     * <p>To roll back, call it again on the older manager. The sessions then move back, with those attributes that the
     * newer version could not read. If the newer one closes first, it must do so with {@link SessionFate#KEEP}. The call
     * does nothing if this manager has the path already, or is closed.
     */
    void takeOver();

    /**
     * Begins a request, inside the app. A session in memory counts as accessed, and stays with this version, until the
     * access is closed.
     *
     * @param requestedIds what the client sent, best first; empty if it sent none and the app wants a new session
     * @return null if the session is with another version, whose requests still use it or which has taken over
     */
    @Nullable
    SessionAccess access(List<String> requestedIds);

    /** The number of sessions, without a call to another machine. */
    int count();

    /** Asks the store, if the sessions are in one. */
    IdleSessions idleSessions();

    /** Ends the sessions that have been idle for at least this long, and returns how many. Called inside the app. */
    int expire(Duration idle);

    /**
     * Called before context listeners hear of the end. If another version has taken over and is open, the sessions move
     * to it, whatever the fate.
     */
    void close(SessionFate fate);
}
