package dev.wabi.api.session;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The service that keeps sessions where every node can reach them. It sees only bytes. Each method is atomic, takes
 * its times from the store's own clock, and throws {@link SessionUnavailableException} when the store does not answer.
 *
 * <p>After {@link #rename}, only {@link #load} refuses the old id at once. The other methods follow it for a while, on
 * behalf of requests that were running.
 */
@ConsumerType
public interface SessionStore {
    /**
     * One value to write.
     *
     * @param value null to remove it
     * @param expected unless null, the change is left out if the store holds anything else
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Change(String name, byte @Nullable [] value, byte @Nullable [] expected) {}

    /**
     * A request that carried a session's id.
     *
     * @param endedMillisAgo 0 while it runs
     * @param unseen it has ended without loading the session, so its arrival is still to be noted as an access
     */
    record Visit(String id, long arrivedMillisAgo, long endedMillisAgo, boolean unseen) {}

    /**
     * @param lastAccessed when the request before this one arrived
     * @param timeoutSeconds zero or less for none
     * @param values by name; one that is larger than the caller allows is given as no bytes
     */
    record Snapshot(String id, long created, long lastAccessed, int timeoutSeconds, Map<String, byte[]> values) {}

    /** Returns null if the app already has {@code maxSessions}, or a session with this id. */
    @Nullable
    Snapshot create(String contextPath, String id, int timeoutSeconds, int maxSessions);

    /** Counts as an access. Returns null if there is no such session or it has expired, and then it stays so. */
    @Nullable
    Snapshot load(String contextPath, String id, int maxValueBytes);

    /**
     * @param timeoutSeconds null to leave it as it is
     * @return false, having written nothing, if the session has ended
     */
    boolean update(String contextPath, String id, List<Change> changes, @Nullable Integer timeoutSeconds);

    /** Puts off the expiry of those sessions that were alive when their visit arrived. */
    void visited(String contextPath, List<Visit> visits);

    /** Returns false if the session has ended. */
    boolean rename(String contextPath, String id, String newId);

    /** Of all callers of this and {@link #removeExpired} on all nodes, one gets the session. */
    @Nullable
    Snapshot remove(String contextPath, String id, int maxValueBytes);

    /** Removes one session whose time is up; null if there is none. */
    @Nullable
    Snapshot removeExpired(String contextPath, int maxValueBytes);

    int count(String contextPath);

    /** How long each session of an app has been idle, by id. It is no access, and need not be atomic. */
    default Map<String, Duration> idleTimes(String contextPath) {
        throw new SessionUnavailableException("This store cannot list its sessions", null);
    }

    /** The apps that have sessions in the store, whichever node runs them. */
    default Set<String> contextPaths() {
        throw new SessionUnavailableException("This store cannot list its apps", null);
    }

    /**
     * Lets each session expire now whose value of that name passes the test. It is no access, and need not be atomic.
     *
     * @return how many there were
     */
    default int expireWhere(String contextPath, String name, Predicate<byte[]> test) {
        throw new SessionUnavailableException("This store cannot search its sessions", null);
    }
}
