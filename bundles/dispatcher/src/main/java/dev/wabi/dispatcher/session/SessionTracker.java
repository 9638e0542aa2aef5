package dev.wabi.dispatcher.session;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.syntax.CookieHeader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ties one request to its session, by cookie or by URL (SRV.7.1). */
public final class SessionTracker {

    private final Exchange exchange;
    private final SessionManager sessions;
    private final AppOptions options;
    private final List<String> requestedIds;
    private final boolean byCookie;
    private @Nullable SessionAccess access;
    private @Nullable String issuedId;
    private boolean ended;

    public SessionTracker(Exchange exchange, @Nullable String idInUrl, SessionManager sessions, AppOptions options) {
        this.exchange = exchange;
        this.sessions = sessions;
        this.options = options;
        // A browser sends one cookie for each app whose path encloses this one's.
        List<String> inCookies = exchange.header("Cookie") == null
                ? List.of()
                : CookieHeader.valuesOf(options.cookieName(), exchange.headers("Cookie"));
        this.byCookie = !inCookies.isEmpty();
        this.requestedIds = byCookie || idInUrl == null ? inCookies : List.of(idInUrl);
    }

    /** Returns false if the session that the request names is with another version of the app. */
    public boolean begin() {
        if (!requestedIds.isEmpty()) {
            access = sessions.access(requestedIds);
            return access != null;
        }
        return true;
    }

    public void save() {
        if (access != null) {
            access.save();
        }
    }

    public void end() {
        SessionAccess open = access;
        ended = true;
        access = null;
        if (open != null) {
            open.close();
        }
    }

    /** The Set-Cookie header that the response owes, if any. It is kept here so that no reset loses it. */
    public @Nullable Header cookie() {
        if (issuedId == null) {
            return null;
        }
        boolean secure = options.cookieAlwaysSecure() || exchange.origin().secure();
        return new Header(
                "Set-Cookie",
                options.cookieName() + "=" + issuedId + options.cookieAttributes() + (secure ? "; Secure" : ""));
    }

    /** The id that URLs must carry, because nothing shows yet that the client keeps cookies. */
    public @Nullable String idForUrls() {
        WebSession session = byCookie ? null : find();
        return session == null ? null : session.getId();
    }

    public @Nullable WebSession find() {
        return access == null ? null : access.find();
    }

    public WebSession create() {
        if (ended) {
            throw new IllegalStateException("Cannot create a session: the request has ended");
        }
        if (access == null) {
            access = sessions.access(List.of());
        }
        if (access == null) {
            throw new SessionUnavailableException("This version of the app has stopped", null);
        }
        WebSession session = access.create();
        issuedId = session.getId();
        return session;
    }

    public void changeId() {
        WebSession session = find();
        if (session != null) {
            session.changeId();
            issuedId = session.getId();
        }
    }

    public @Nullable String requestedId() {
        if (requestedIds.size() > 1 && requestedIdIsValid()) {
            return requireNonNull(find()).getId();
        }
        return requestedIds.isEmpty() ? null : requestedIds.get(0);
    }

    public boolean requestedIdIsValid() {
        WebSession session = requestedIds.isEmpty() ? null : find();
        return session != null && requestedIds.contains(session.getId());
    }

    public boolean requestedByCookie() {
        return byCookie;
    }

    public boolean requestedByUrl() {
        return !byCookie && !requestedIds.isEmpty();
    }
}
