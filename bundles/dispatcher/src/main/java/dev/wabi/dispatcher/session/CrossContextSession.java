package dev.wabi.dispatcher.session;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.dispatcher.context.ContextLoader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request's session in an app into which another has dispatched it (SRV.7.3). As on Tomcat, it has the id of the
 * session in the client's own app, and so needs no cookie.
 */
public final class CrossContextSession implements SessionSource {
    private final SessionTracker origin;
    private final ClassLoader originLoader;
    private final SessionManager sessions;
    private final ClassLoader loader;
    private @Nullable String id;
    private @Nullable SessionAccess access;

    public CrossContextSession(
            SessionTracker origin, ClassLoader originLoader, SessionManager sessions, ClassLoader loader) {
        this.origin = origin;
        this.originLoader = originLoader;
        this.sessions = sessions;
        this.loader = loader;
    }

    /** Returns false if the session is with another version of the app. */
    public boolean begin() {
        boolean here = followOrigin();
        if (here) {
            origin.add(this);
        }
        return here;
    }

    @Override
    public @Nullable WebSession find() {
        if (!followOrigin()) {
            throw new SessionUnavailableException("The session is with another version of the app", null);
        }
        return access == null ? null : access.find();
    }

    @Override
    public WebSession create() {
        if (originId() == null) {
            ContextLoader.run(originLoader, origin::create);
        }
        WebSession found = find();
        if (found != null) {
            return found;
        }
        if (access == null || id == null) {
            throw new IllegalStateException("Cannot create a session: that of the calling app has ended");
        }
        return access.create(id);
    }

    public void end() {
        SessionAccess open = access;
        access = null;
        id = null;
        if (open != null) {
            ContextLoader.run(loader, open::close);
        }
    }

    void save() {
        if (access != null) {
            ContextLoader.run(loader, access::save);
        }
    }

    /** The calling app may have made, renamed or ended its session since the last look. */
    private boolean followOrigin() {
        String wanted = originId();
        if (wanted != null && wanted.equals(id)) {
            return true;
        }
        end();
        if (wanted == null) {
            return true;
        }
        access = ContextLoader.get(loader, () -> sessions.access(List.of(wanted)));
        id = access == null ? null : wanted;
        return access != null;
    }

    private @Nullable String originId() {
        WebSession session = ContextLoader.get(originLoader, origin::find);
        return session == null ? null : session.getId();
    }
}
