package dev.wabi.security.login;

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
    private final Throttle throttle;

    public Verifier(String realm, Supplier<@Nullable Realm> service, Throttle throttle) {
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
        if (password.isEmpty() || password.length() > MAX_PASSWORD_CHARS) {
            return null;
        }
        return guess(request, name, password, known -> known.checkPassword(name, password));
    }

    /** Each answer differs, and is cheap to check, so the throttle takes those under way for one guess. */
    @Nullable
    User digest(HttpServletRequest request, DigestAnswer answer) throws LoginPostponed {
        Predicate<String> proves = secret -> answer.proves(secret, request.getMethod());
        return guess(request, answer.user(), "", known -> known.checkDigest(answer.user(), answer.realm(), proves));
    }

    @Nullable
    User certificate(List<X509Certificate> chain) throws LoginPostponed {
        return ask(known -> known.checkCertificate(chain));
    }

    private interface Question {
        @Nullable
        User putTo(Realm realm) throws IOException;
    }

    private @Nullable User guess(HttpServletRequest request, String name, String secret, Question question)
            throws LoginPostponed {
        if (name.isEmpty() || name.length() > MAX_NAME_CHARS) {
            return null;
        }
        try (Throttle.Attempt attempt = throttle.begin(realm, request.getRemoteAddr(), name, secret)) {
            User user = ask(question);
            attempt.settle(user != null);
            return user;
        }
    }

    private @Nullable User ask(Question question) throws LoginPostponed {
        Realm present = service.get();
        if (present == null) {
            throw LoginPostponed.unavailable("there is no realm named " + realm);
        }
        try {
            return question.putTo(present);
        } catch (IOException failure) {
            throw LoginPostponed.unavailable("the realm " + realm + " failed: " + failure.getMessage());
        }
    }
}
