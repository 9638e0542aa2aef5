package dev.wabi.dispatcher.session;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import dev.wabi.dispatcher.context.SessionTracking;
import dev.wabi.dispatcher.syntax.CookieHeader;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ties one request to its session, by cookie or by URL (SRV.7.1). */
public final class SessionTracker implements SessionSource {
    private static final int MAX_SHARED_IDS_TRIED = 4;

    private final Exchange exchange;
    private final SessionManager sessions;
    private final SessionTracking tracking;
    private final Predicate<String> isSharedId;
    private List<String> requestedIds;
    private final boolean byCookie;
    private List<CrossContextSession> inOtherApps = List.of();
    private @Nullable SessionAccess access;
    private @Nullable String issuedId;
    private boolean ended;
    private boolean detached;

    /** @param isSharedId whether an id is that of a live session in another app that has the same cookie */
    public SessionTracker(
            Exchange exchange, SessionManager sessions, SessionTracking tracking, Predicate<String> isSharedId) {
        this.exchange = exchange;
        this.sessions = sessions;
        this.tracking = tracking;
        this.isSharedId = isSharedId;
        // A browser sends one cookie for each app whose path encloses this one's.
        List<String> inCookies = exchange.header("Cookie") == null || !tracking.byCookie()
                ? List.of()
                : CookieHeader.valuesOf(tracking.cookieName(), exchange.headers("Cookie"));
        this.byCookie = !inCookies.isEmpty();
        String idInUrl = byCookie ? null : tracking.idInUrl(exchange.rawPath());
        this.requestedIds = idInUrl == null ? inCookies : List.of(idInUrl);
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
        for (int i = 0; i < inOtherApps.size(); i++) {
            inOtherApps.get(i).save();
        }
    }

    /** As {@link SessionAccess#detach}. */
    public void detach() {
        if (!detached && access != null) {
            access.detach();
        }
        detached = true;
    }

    /** Has a session in another app saved together with this one. */
    void add(CrossContextSession other) {
        inOtherApps = Stream.concat(inOtherApps.stream(), Stream.of(other)).toList();
    }

    /** The ids that this request's session may have, without a look at the store. */
    public List<String> ids() {
        return ended ? List.of() : issuedId == null ? requestedIds : List.of(issuedId);
    }

    public boolean hasEnded() {
        return ended;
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
        return issuedId == null || !tracking.byCookie()
                ? null
                : new Header(
                        "Set-Cookie",
                        tracking.setCookie(issuedId, exchange.origin().secure()));
    }

    /** The id that URLs must carry, because nothing shows yet that the client keeps cookies. */
    public @Nullable String idForUrls() {
        WebSession session = byCookie || !tracking.byUrl() ? null : find();
        return session == null ? null : session.getId();
    }

    @Override
    public @Nullable WebSession find() {
        return access == null ? null : access.find();
    }

    @Override
    public WebSession create() {
        if (ended) {
            throw new IllegalStateException("Cannot create a session: the request has ended");
        }
        if (access == null) {
            access = sessions.access(List.of());
            if (detached && access != null) {
                access.detach();
            }
        }
        if (access == null) {
            throw new SessionUnavailableException("This version of the app has stopped", null);
        }
        // A new id would overwrite the cookie, and so end the visitor's session in the other app.
        String shared = byCookie
                ? requestedIds.stream()
                        .limit(MAX_SHARED_IDS_TRIED)
                        .filter(isSharedId)
                        .findFirst()
                        .orElse(null)
                : null;
        WebSession session = shared == null ? access.create() : access.create(shared);
        issuedId = session.getId();
        return session;
    }

    public void changeId() {
        WebSession session = find();
        if (session != null) {
            boolean requested = requestedIds.contains(session.getId());
            session.changeId();
            issuedId = session.getId();
            if (requested) {
                // As on Tomcat. Frameworks would otherwise take the request for one whose session has expired.
                requestedIds = List.of(issuedId);
            }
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
