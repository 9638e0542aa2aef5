package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.sessions.core.SessionIds;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request's hold on a session in memory. */
final class MemoryAccess implements SessionAccess {
    private final MemoryManager version;
    private @Nullable MemorySession session;

    MemoryAccess(MemoryManager version, @Nullable MemorySession session) {
        this.version = version;
        this.session = session;
    }

    @Override
    public @Nullable WebSession find() {
        return session != null && session.isValid() ? session : null;
    }

    @Override
    public WebSession create() {
        return create(SessionIds.next());
    }

    @Override
    public WebSession create(String id) {
        close();
        MemorySession created = version.create(id);
        if (created == null) {
            session = version.access(List.of(id)) instanceof MemoryAccess rival ? rival.session : null;
            if (session == null) {
                throw new SessionUnavailableException("Another request is changing the session", null);
            }
            return session;
        }
        session = created;
        version.app().listeners().sessionCreated(created);
        return created;
    }

    @Override
    public void save() {
        // The next request sees the very same objects.
    }

    @Override
    public void close() {
        if (session != null) {
            session.entry.leave(session, System.currentTimeMillis());
            session = null;
        }
    }
}
