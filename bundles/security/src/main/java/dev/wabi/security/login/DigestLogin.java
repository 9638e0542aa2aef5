package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.security.User;
import java.io.IOException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** HTTP Digest (RFC 7616). */
final class DigestLogin extends SessionLogin {
    private final String realmName;
    private final Nonces nonces;

    DigestLogin(Verifier verifier, String realmName, Nonces nonces) {
        super(verifier, HttpServletRequest.DIGEST_AUTH);
        this.realmName = realmName;
        this.nonces = nonces;
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, LoginPostponed {
        String sent = Credentials.after("Digest", request.getHeader("Authorization"));
        if (sent == null) {
            Caller caller = remembered(request);
            return caller != null ? caller : challenge(response, false);
        }
        DigestAnswer answer = DigestAnswer.parse(sent);
        String query = request.getQueryString();
        if (answer == null
                || !answer.realm().equals(realmName)
                || !answer.isFor(request.getRequestURI() + (query == null ? "" : "?" + query))) {
            return challenge(response, false);
        }
        Verifier.Proof proof = verifier.digest(request, answer, nonces);
        if (proof == null) {
            return challenge(response, false);
        }
        // The nonce may be another node's or another version's. The session alone would admit this user.
        return proof.fresh() || isLoggedIn(request, proof.user())
                ? remember(request, proof.user())
                : challenge(response, true);
    }

    private boolean isLoggedIn(GuardedRequest request, User user) {
        Caller caller = remembered(request);
        return caller != null && caller.principal().getName().equals(user.name());
    }

    /** @param stale whether the password was right, so that the browser need not ask for it again */
    private @Nullable Caller challenge(HttpServletResponse response, boolean stale) throws IOException, LoginPostponed {
        String nonce = nonces.issue();
        // Clients hash the realm name's bytes as they get them, and the secrets are made from UTF-8 (section 4).
        String realm = Credentials.quote(Credentials.asUtf8Bytes(realmName));
        for (String algorithm : verifier.digestAlgorithms(realmName)) {
            // The opaque value serves no purpose here, but clients written for other containers count on one.
            response.addHeader(
                    "WWW-Authenticate",
                    "Digest realm=" + realm + ", qop=\"auth\", nonce=\"" + nonce + "\", opaque=\"wabi\", algorithm="
                            + algorithm + ", charset=UTF-8" + (stale ? ", stale=true" : ""));
        }
        response.sendError(HttpServletResponse.SC_UNAUTHORIZED);
        return null;
    }
}
