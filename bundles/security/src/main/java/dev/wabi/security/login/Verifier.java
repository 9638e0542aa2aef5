package dev.wabi.security.login;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.security.Realm;
import dev.wabi.api.security.User;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Asks an app's realm about credentials, as often as the throttle allows. */
public final class Verifier {
    private static final int MAX_NAME_CHARS = 256;
    private static final int MAX_PASSWORD_CHARS = 8192;

    private final String realm;
    private final Supplier<@Nullable Realm> service;
    private final LoginThrottle throttle;

    public Verifier(String realm, Supplier<@Nullable Realm> service, LoginThrottle throttle) {
        this.realm = realm;
        this.service = service;
        this.throttle = throttle;
    }

    String realm() {
        return realm;
    }

    /** An empty password is never right: a directory would take it for an anonymous login, and allow it. */
    @Nullable
    User password(HttpServletRequest request, String name, String password) throws LoginPostponed {
        if (!isPossible(name) || password.isEmpty() || password.length() > MAX_PASSWORD_CHARS) {
            return null;
        }
        try (LoginThrottle.Attempt attempt = throttle.begin(realm, request.getRemoteAddr(), name, password)) {
            User user = ask(known -> known.checkPassword(name, password));
            attempt.settle(user != null);
            return user;
        }
    }

    List<String> digestAlgorithms(String realmName) throws LoginPostponed {
        return requireNonNull(ask(known -> known.digestAlgorithms(realmName)));
    }

    /** A right DIGEST answer. One that is not fresh may have been recorded by someone else. */
    record Proof(User user, boolean fresh) {}

    /** Each answer differs, and is cheap to check, so the throttle takes those under way for one guess. */
    @Nullable
    Proof digest(HttpServletRequest request, DigestAnswer answer, Nonces nonces) throws LoginPostponed {
        if (!isPossible(answer.user())) {
            return null;
        }
        Predicate<String> proves = secret -> answer.proves(secret, request.getMethod());
        try (LoginThrottle.Attempt attempt = throttle.begin(realm, request.getRemoteAddr(), answer.user(), "")) {
            User user = ask(known -> known.checkDigest(
                    answer.user(), answer.realm(), answer.algorithm().token(), proves));
            Proof proof = user == null ? null : new Proof(user, nonces.use(answer.nonce(), answer.count()));
            if (proof == null || proof.fresh()) {
                attempt.settle(proof != null);
            }
            return proof;
        }
    }

    @Nullable
    User certificate(List<X509Certificate> chain) throws LoginPostponed {
        return ask(known -> known.checkCertificate(chain));
    }

    private interface RealmCall<T> {
        @Nullable
        T on(Realm realm) throws IOException;
    }

    private static boolean isPossible(String name) {
        return !name.isEmpty() && name.length() <= MAX_NAME_CHARS;
    }

    private <T> @Nullable T ask(RealmCall<T> call) throws LoginPostponed {
        Realm present = service.get();
        if (present == null) {
            throw LoginPostponed.unavailable("there is no realm named " + realm);
        }
        try {
            return call.on(present);
        } catch (IOException failure) {
            throw LoginPostponed.unavailable("the realm " + realm + " failed: " + failure.getMessage());
        }
    }
}
