package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.security.User;
import dev.wabi.api.session.WebSession;
import org.jspecify.annotations.Nullable;

/** A mechanism whose logins are kept in a note of the session, so that they go wherever the session goes. */
abstract class SessionLogin implements Mechanism {
    static final String NOTE = "security.login";

    final Verifier verifier;
    private final String authType;

    SessionLogin(Verifier verifier, String authType) {
        this.verifier = verifier;
        this.authType = authType;
    }

    @Override
    public final @Nullable Caller remembered(GuardedRequest request) {
        User user = userOf(request.webSession(false));
        return user == null ? null : caller(user);
    }

    @Override
    public String describe() {
        return "login is by " + authType.replace('_', '-') + ", against the realm " + verifier.realm();
    }

    @Override
    public final @Nullable Caller checkPassword(GuardedRequest request, String name, String password)
            throws LoginPostponed {
        User user = verifier.password(request, name, password);
        return user == null ? null : remember(request, user);
    }

    @Override
    public final void forget(GuardedRequest request) {
        WebSession session = request.webSession(false);
        if (session != null && session.note(NOTE) != null) {
            session.setNote(NOTE, null);
        }
    }

    /** Keeps the user in the session, if there is one. An id known before the login is worthless after it. */
    final Caller remember(GuardedRequest request, User user) {
        WebSession session = request.webSession(false);
        User before = userOf(session);
        if (session != null && !user.equals(before)) {
            if (before == null || !before.name().equals(user.name())) {
                request.changeSessionId();
            }
            session.setNote(NOTE, new StoredLogin(verifier.realm(), authType, user).encode());
        }
        return caller(user);
    }

    private @Nullable User userOf(@Nullable WebSession session) {
        StoredLogin note = session == null ? null : StoredLogin.decode(session.note(NOTE));
        // A new version of the app may trust another realm, or ask for a stronger proof.
        return note != null
                        && note.realm().equals(verifier.realm())
                        && note.authType().equals(authType)
                ? note.user()
                : null;
    }

    private Caller caller(User user) {
        return new Caller(new NamedPrincipal(user.name()), user.roles(), authType);
    }
}
