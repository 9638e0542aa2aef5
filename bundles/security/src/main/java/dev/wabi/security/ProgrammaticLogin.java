package dev.wabi.security;

import dev.wabi.api.extension.Authenticator;
import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.security.login.LoginPostponed;
import dev.wabi.security.login.Mechanism;
import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The request's login, logout and authenticate, by the app's mechanism. */
final class ProgrammaticLogin implements Authenticator {
    private final String app;
    private final Mechanism mechanism;
    private volatile boolean challenged;

    ProgrammaticLogin(String app, Mechanism mechanism) {
        this.app = app;
        this.mechanism = mechanism;
    }

    /** Whether the app asks for logins itself, so that one may have interrupted a request on any path. */
    boolean hasChallenged() {
        return challenged;
    }

    @Override
    public @Nullable Caller remembered(GuardedRequest request) {
        return mechanism.remembered(request);
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (!mechanism.canChallenge()) {
            throw new ServletException("Cannot authenticate: the app has no auth-method");
        }
        challenged = true;
        try {
            return mechanism.authenticate(request, response);
        } catch (LoginPostponed postponed) {
            postponed.answer(app, response);
            return null;
        }
    }

    @Override
    public Caller login(GuardedRequest request, String name, String password) throws ServletException {
        try {
            Caller caller = mechanism.checkPassword(request, name, password);
            if (caller == null) {
                throw new ServletException("Login failed");
            }
            return caller;
        } catch (LoginPostponed postponed) {
            postponed.log(app);
            throw new ServletException("Login failed: " + postponed.getMessage());
        }
    }

    @Override
    public void logout(GuardedRequest request) {
        mechanism.forget(request);
    }
}
