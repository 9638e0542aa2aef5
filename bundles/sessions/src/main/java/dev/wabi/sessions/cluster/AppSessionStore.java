package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import dev.wabi.sessions.core.SessionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The store as one app sees it. The service behind it is looked up for each call, since it can come and go. */
record AppSessionStore(Supplier<SessionStore> service, String contextPath, int maxValueBytes) {
    SessionStore.@Nullable Snapshot create(String id, SessionPolicy policy) {
        return service.get().create(contextPath, id, policy.timeoutSeconds(), policy.maxSessions());
    }

    SessionStore.@Nullable Snapshot load(String id) {
        return service.get().load(contextPath, id, maxValueBytes);
    }

    boolean update(String id, List<SessionStore.Change> changes, @Nullable Integer timeoutSeconds) {
        return service.get().update(contextPath, id, changes, timeoutSeconds);
    }

    void visited(List<SessionStore.Visit> visits) {
        service.get().visited(contextPath, visits);
    }

    boolean rename(String id, String newId) {
        return service.get().rename(contextPath, id, newId);
    }

    SessionStore.@Nullable Snapshot remove(String id) {
        return service.get().remove(contextPath, id, maxValueBytes);
    }

    SessionStore.@Nullable Snapshot removeExpired() {
        return service.get().removeExpired(contextPath, maxValueBytes);
    }

    int count() {
        return service.get().count(contextPath);
    }

    Map<String, Duration> idleTimes() {
        return service.get().idleTimes(contextPath);
    }
}
