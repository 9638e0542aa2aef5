package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.sessions.core.RefusalLog;

/** A request whose session exists and cannot be had. It gets 503 if it asks for it, and never an empty session. */
final class RefusedAccess implements SessionAccess {
    private final SessionUnavailableException refusal;
    private final RefusalLog log;
    private boolean asked;

    RefusedAccess(SessionUnavailableException refusal, RefusalLog log) {
        this.refusal = refusal;
        this.log = log;
    }

    @Override
    public WebSession find() {
        asked = true;
        throw log.logged(refusal);
    }

    @Override
    public WebSession create() {
        return find();
    }

    @Override
    public WebSession create(String id) {
        return find();
    }

    /** The app may have swallowed the exception. */
    @Override
    public void save() {
        if (asked) {
            throw refusal;
        }
    }

    @Override
    public void close() {
        // It holds nothing.
    }
}
