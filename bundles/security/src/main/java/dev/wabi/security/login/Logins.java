package dev.wabi.security.login;

import dev.wabi.api.session.EndedSessions;
import dev.wabi.api.session.Sessions;
import org.jspecify.annotations.Nullable;

/** Finds sessions by who is logged in. */
public final class Logins {
    private Logins() {}

    /** @param realm null for a user of that name in any realm */
    public static EndedSessions end(Sessions sessions, String user, @Nullable String realm) {
        return sessions.endWhere(SessionLogin.NOTE, note -> {
            StoredLogin login = StoredLogin.decode(note);
            return login != null
                    && login.user().name().equals(user)
                    && (realm == null || login.realm().equals(realm));
        });
    }
}
